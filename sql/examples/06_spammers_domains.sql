-- Which domains do flagged spammers link to? Candidates for the wiki's blacklist.
SELECT
    linked.domain,
    count(*) AS links,
    count(DISTINCT pair.editor) AS spammers
FROM analytics.edit_pairs AS pair
CROSS JOIN LATERAL unnest(pair.domains) AS linked (domain)
INNER JOIN analytics.editor_verdicts AS flagged ON pair.editor = flagged.editor
WHERE flagged.verdict = 'spammer'
GROUP BY linked.domain
ORDER BY links DESC
LIMIT 20;
