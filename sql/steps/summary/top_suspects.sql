-- With :dealt_with, only those whose damage is gone.
SELECT
    editor,
    editor_kind AS kind,
    verdict,
    reasons
FROM analytics.editor_verdicts
WHERE
    verdict IN ('vandal', 'spammer') AND NOT (:dealt_with AND editor IN (
        SELECT damage.editor FROM analytics.standing_damage AS damage
        WHERE damage.editor IS NOT NULL
    ))
ORDER BY evidence DESC, rejected_edits DESC, reputation ASC, editor ASC
LIMIT :count;
