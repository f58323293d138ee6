INSERT INTO store.contributions (rev_id, editor_id, page_id, saved_at, namespace, size_change, title)
SELECT
    staged.rev_id,
    staged.editor_id,
    staged.page_id,
    staged.saved_at,
    staged.namespace,
    staged.size_change,
    staged.title
FROM staged_contributions AS staged
LEFT JOIN store.redactions AS redaction ON staged.rev_id = redaction.rev_id
WHERE redaction.hides_editor IS NOT TRUE
ORDER BY staged.rev_id
ON CONFLICT DO NOTHING
RETURNING editor_id;
