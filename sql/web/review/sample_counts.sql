SELECT
    drawn.was_flagged,
    count(decision.label) AS decided,
    count(*) FILTER (WHERE decision.label <> 'benign') AS offenders
FROM store.verdict_samples AS drawn
LEFT JOIN store.decisions AS decision ON drawn.editor_id = decision.editor_id AND decision.undone_at IS NULL
GROUP BY drawn.was_flagged
ORDER BY drawn.was_flagged DESC;
