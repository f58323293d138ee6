SELECT
    editor,
    editor_kind AS kind,
    verdict,
    reasons
FROM analytics.editor_verdicts
WHERE verdict IN ('vandal', 'spammer')
ORDER BY votes_against - votes_for DESC, reputation ASC, editor ASC
LIMIT :count;
