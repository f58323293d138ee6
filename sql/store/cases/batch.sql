SELECT
    editor_id,
    rev_id,
    label,
    decided_by,
    decided_at,
    undone_by,
    undone_at
FROM store.decisions
WHERE batch_id = :batch_id
ORDER BY undone_at DESC NULLS FIRST, decision_id ASC;
