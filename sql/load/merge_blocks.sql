INSERT INTO store.blocks AS held (
    target_id, logged_at, action, target, reason, is_indefinite, is_partial, block_id, administrator_id
)
SELECT DISTINCT ON (staged.target_id, staged.logged_at, staged.action)
    staged.target_id,
    staged.logged_at,
    staged.action,
    staged.target,
    staged.reason,
    staged.is_indefinite,
    staged.is_partial,
    staged.block_id,
    staged.administrator_id
FROM staged_blocks AS staged
WHERE staged.target_id NOT IN (SELECT forgotten.editor_id FROM store.forgotten_editors AS forgotten)
ORDER BY staged.target_id, staged.logged_at, staged.action, staged.reason
ON CONFLICT (target_id, logged_at, action) DO UPDATE
    SET administrator_id = excluded.administrator_id
    WHERE held.administrator_id IS NULL AND excluded.administrator_id IS NOT NULL;
