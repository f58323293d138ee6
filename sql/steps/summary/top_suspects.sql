SELECT
    editor,
    editor_kind AS kind,
    verdict,
    reasons
FROM analytics.editor_verdicts
WHERE verdict IN ('vandal', 'spammer')
ORDER BY evidence DESC, rejected_edits DESC, reputation ASC, editor ASC
LIMIT :count;
