SELECT
    kind,
    score,
    is_flagged,
    edits_read,
    reasons
FROM analytics.account_scores
WHERE editor = :editor
ORDER BY kind DESC;
