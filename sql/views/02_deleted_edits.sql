CREATE OR REPLACE VIEW store.deleted_edits AS
SELECT
    edit.rev_id,
    edit.editor_id,
    deleted.logged_at,
    CASE
        -- Whoever only tagged or blanked the page is not to blame for it.
        WHEN NOT (edit.is_attributable AND (edit.position = 1 OR coalesce(content.domains <> '{}', FALSE)))
            THEN 'other'
        WHEN deleted.cause <> 'other' THEN deleted.cause
        -- Administrators often give the reason once, with the block.
        ELSE coalesce((
            SELECT min(block.cause) FROM store.standing_blocks AS block
            WHERE
                block.target_id = edit.editor_id AND block.cause <> 'other'
                AND block.logged_at - deleted.logged_at BETWEEN '-2 days' AND '2 days'
        ), 'other')
    END AS cause,
    deleted.page_id
FROM store.deleted_revisions AS deleted
INNER JOIN store.edits AS edit ON deleted.rev_id = edit.rev_id
LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
WHERE deleted.is_rejected;

COMMENT ON COLUMN store.deleted_edits.rev_id IS 'An edit to a page that someone else deleted.';
COMMENT ON COLUMN store.deleted_edits.editor_id IS 'Its author.';
COMMENT ON COLUMN store.deleted_edits.logged_at IS 'Time of the deletion.';
COMMENT ON COLUMN store.deleted_edits.cause IS 'What its author is held to have done: vandalism, spam or other.';
COMMENT ON COLUMN store.deleted_edits.page_id IS 'The page.';
