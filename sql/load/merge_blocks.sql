INSERT INTO store.blocks (target_id, logged_at, action, target, reason, is_indefinite, is_partial, block_id)
SELECT
    staged.target_id,
    staged.logged_at,
    staged.action,
    staged.target,
    staged.reason,
    staged.is_indefinite,
    staged.is_partial,
    staged.block_id
FROM staged_blocks AS staged
WHERE staged.target_id NOT IN (SELECT forgotten.editor_id FROM store.forgotten_editors AS forgotten)
ORDER BY staged.target_id, staged.logged_at, staged.action, staged.reason
ON CONFLICT DO NOTHING;
