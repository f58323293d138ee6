SELECT
    block.logged_at,
    block.action,
    block.cause,
    block.reason
FROM store.blocks AS block
INNER JOIN store.editors AS editor ON block.target_id = editor.editor_id
WHERE editor.name = :editor
ORDER BY block.logged_at DESC
LIMIT :most;
