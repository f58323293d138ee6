INSERT INTO store.account_labels (classification_id, editor_id, blocked_at, label, rule)
SELECT
    :classification_id AS classification_id,
    editor_id,
    blocked_at,
    label,
    rule
FROM store.editor_states
WHERE label IS NOT NULL;
