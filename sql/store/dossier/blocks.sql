-- On any of :targets: the editor, and the ranges that hold an address.
SELECT
    block.logged_at,
    block.action,
    block.cause,
    block.reason,
    block.target
FROM store.blocks AS block
WHERE block.target = any(cast(:targets AS text[]))
ORDER BY block.logged_at DESC
LIMIT :most;
