-- From when the wiki should be known without a gap: the first crawl, or the newest dump. NULL if there is neither.
SELECT
    least(
        min(coalesce(run.since, run.until)) FILTER (WHERE run.step = 'crawl wiki'),
        -- A dump takes time to write. Older versions did not record its date.
        coalesce(
            max(run.until) FILTER (WHERE run.step = 'load files'),
            CASE
                WHEN bool_or(run.step = 'load files') THEN (SELECT max(newest.saved_at) FROM store.revisions AS newest)
            END
        ) - interval '1 day'
    ) AS since
FROM store.runs AS run;
