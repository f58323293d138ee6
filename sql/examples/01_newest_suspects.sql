-- Who has been flagged among the editors of the last loaded month, and why?
SELECT
    editor,
    verdict,
    last_edit_at,
    reasons
FROM analytics.editor_verdicts
WHERE
    verdict IN ('vandal', 'spammer')
    AND last_edit_at > (SELECT max(revisions.saved_at) FROM analytics.revisions) - interval '30 days'
ORDER BY evidence DESC
LIMIT 20;
