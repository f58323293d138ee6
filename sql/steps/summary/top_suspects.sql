-- With :dealt_with, only those whose damage is gone. Only the :count shown have their reasons put into words.
WITH ranked AS MATERIALIZED (
    SELECT
        flagged.editor,
        flagged.evidence,
        flagged.rejected_edits,
        flagged.reputation
    FROM analytics.editor_verdicts AS flagged
    WHERE
        flagged.verdict IN ('vandal', 'spammer') AND NOT (:dealt_with AND flagged.editor IN (
            SELECT editor.name FROM store.visible_damage AS damage
            INNER JOIN store.editors AS editor ON damage.editor_id = editor.editor_id
            WHERE damage.decision IS DISTINCT FROM 'benign'
        ))
    ORDER BY flagged.evidence DESC, flagged.rejected_edits DESC, flagged.reputation ASC, flagged.editor ASC
    LIMIT :count
)

SELECT
    editor,
    editor_kind AS kind,
    verdict,
    reasons
FROM analytics.editor_verdicts
WHERE editor = any(array(SELECT ranked.editor FROM ranked))
ORDER BY evidence DESC, rejected_edits DESC, reputation ASC, editor ASC;
