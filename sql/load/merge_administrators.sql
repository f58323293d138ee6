INSERT INTO store.administrators (editor_id, name)
SELECT
    staged.editor_id,
    staged.name
FROM staged_administrators AS staged
WHERE staged.editor_id NOT IN (SELECT forgotten.editor_id FROM store.forgotten_editors AS forgotten)
ORDER BY staged.editor_id
ON CONFLICT DO NOTHING;
