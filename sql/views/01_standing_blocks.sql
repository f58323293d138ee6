CREATE OR REPLACE VIEW store.standing_blocks AS
SELECT
    block.target_id,
    block.logged_at,
    block.cause,
    block.is_indefinite,
    block.is_partial
FROM store.blocks AS block
WHERE
    block.action <> 'unblock' AND NOT EXISTS (
        SELECT 1 FROM store.blocks AS lifting
        WHERE
            lifting.target_id = block.target_id AND lifting.action = 'unblock' AND lifting.logged_at > block.logged_at
            -- An entry from before a wiki allowed several blocks has no id.
            AND coalesce(lifting.block_id = block.block_id, NOT EXISTS (
                SELECT 1 FROM store.blocks AS other
                WHERE
                    other.target_id = lifting.target_id AND other.block_id = lifting.block_id
                    AND other.action = 'block'
            ))
    );

COMMENT ON COLUMN store.standing_blocks.target_id IS 'Whose block was never lifted. It may have run out.';
COMMENT ON COLUMN store.standing_blocks.logged_at IS 'When it was set.';
COMMENT ON COLUMN store.standing_blocks.cause IS 'vandalism, spam or other.';
COMMENT ON COLUMN store.standing_blocks.is_indefinite IS 'It is without an end.';
COMMENT ON COLUMN store.standing_blocks.is_partial IS 'It covers only some pages.';
