CREATE OR REPLACE VIEW store.deleted_revisions AS
WITH entries AS (
    SELECT
        entry.*,
        page.page_id AS loaded_id,
        -- titled_at is the time of the page's newest revision.
        page.titled_at > entry.logged_at AS is_edited_since
    FROM store.deletions AS entry
    INNER JOIN store.pages AS page ON entry.page_id = page.page_id
    WHERE entry.action = 'delete'
    UNION ALL
    SELECT
        entry.*,
        page.page_id AS loaded_id,
        FALSE AS is_edited_since
    FROM store.deletions AS entry
    INNER JOIN store.pages AS page ON entry.title = page.title AND entry.logged_at >= page.titled_at
    -- A title is often cleared in the very second in which another page is moved to it.
    WHERE entry.action = 'delete' AND entry.page_id IS NULL AND NOT EXISTS (
        SELECT 1 FROM store.revisions AS revision
        INNER JOIN store.edits AS move ON revision.rev_id = move.rev_id
        WHERE revision.page_id = page.page_id AND revision.saved_at = entry.logged_at AND move.is_unchanged
    )
),

latest AS (
    SELECT DISTINCT ON (entry.loaded_id)
        entry.loaded_id,
        entry.logged_at,
        entry.deleter_id,
        entry.cause,
        entry.is_edited_since OR EXISTS (
            SELECT 1 FROM store.deletions AS undoing
            WHERE
                undoing.title = entry.title AND undoing.action = 'restore'
                AND (undoing.logged_at, undoing.log_id) >= (entry.logged_at, entry.log_id)
        ) AS is_restored
    FROM entries AS entry
    ORDER BY entry.loaded_id ASC, is_restored ASC, entry.logged_at ASC, entry.log_id ASC
)

SELECT
    edit.rev_id,
    latest.loaded_id AS page_id,
    latest.logged_at,
    latest.cause,
    coalesce(edit.editor_id <> latest.deleter_id, edit.editor_id IS NOT NULL) AND edit.restored_id IS NULL
        AS is_rejected
FROM latest
INNER JOIN store.edits AS edit ON latest.loaded_id = edit.page_id
-- A restoration may leave some revisions deleted.
LEFT JOIN store.redactions AS redaction ON edit.rev_id = redaction.rev_id
WHERE NOT latest.is_restored OR redaction.is_deletion;

COMMENT ON COLUMN store.deleted_revisions.rev_id IS
'A loaded revision that was deleted with its page, and is not back.';
COMMENT ON COLUMN store.deleted_revisions.page_id IS 'The page.';
COMMENT ON COLUMN store.deleted_revisions.logged_at IS 'When.';
COMMENT ON COLUMN store.deleted_revisions.cause IS 'vandalism, spam or other.';
COMMENT ON COLUMN store.deleted_revisions.is_rejected IS 'Someone else deleted it, and it is no revert.';
