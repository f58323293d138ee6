-- Who reverts the most flagged editors?
SELECT
    undoing.source AS patroller,
    count(DISTINCT undoing.rev_id) AS reverts,
    count(DISTINCT undoing.target) AS flagged_editors
FROM analytics.interactions AS undoing
INNER JOIN analytics.editor_verdicts AS undone ON undoing.target = undone.editor
WHERE undoing.reverts > 0 AND undone.verdict IN ('vandal', 'spammer')
GROUP BY undoing.source
ORDER BY reverts DESC
LIMIT 20;
