WITH counted AS (
    SELECT
        verdict,
        count(*) AS editors
    FROM analytics.editor_verdicts
    GROUP BY verdict
)

SELECT
    concat_ws(', ', nullif(wiki.name, ''), substring(wiki.base_url FROM '//([^/]+)')) AS wiki,
    (SELECT count(*) FROM store.pages) AS pages,
    (SELECT count(*) FROM store.edits) AS revisions,
    (SELECT json_object_agg(counted.verdict, counted.editors ORDER BY counted.verdict) FROM counted) AS verdicts
FROM store.wiki AS wiki;
