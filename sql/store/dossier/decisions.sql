SELECT
    decision,
    decided_by,
    decided_at,
    undone_by,
    undone_at
FROM analytics.decisions
WHERE editor = :editor AND rev_id IS NULL
ORDER BY decided_at DESC
LIMIT :most;
