CREATE OR REPLACE VIEW store.deleted_edits AS
SELECT
    edit.rev_id,
    edit.editor_id,
    page.logged_at,
    CASE
        -- Whoever only tagged or blanked the page is not to blame for it.
        WHEN NOT (edit.position = 1 OR coalesce(content.domains <> '{}', FALSE)) THEN 'other'
        WHEN page.cause <> 'other' THEN page.cause
        -- Administrators often give the reason once, with the block.
        ELSE coalesce((
            SELECT min(block.cause) FROM store.blocks AS block
            WHERE
                block.target_id = edit.editor_id AND block.cause <> 'other' AND block.action <> 'unblock'
                AND block.logged_at - page.logged_at BETWEEN '-2 days' AND '2 days'
        ), 'other')
    END AS cause
FROM store.deleted_pages AS page
INNER JOIN store.edits AS edit ON page.page_id = edit.page_id
LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
WHERE edit.editor_id IS DISTINCT FROM page.deleter_id AND edit.restored_id IS NULL;

COMMENT ON COLUMN store.deleted_edits.rev_id IS 'An edit to a page that someone else deleted.';
COMMENT ON COLUMN store.deleted_edits.editor_id IS 'Its author.';
COMMENT ON COLUMN store.deleted_edits.logged_at IS 'Time of the deletion.';
COMMENT ON COLUMN store.deleted_edits.cause IS 'What its author is held to have done: vandalism, spam or other.';
