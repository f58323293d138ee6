CREATE OR REPLACE VIEW store.deleted_pages AS
WITH entries AS (
    SELECT
        page.page_id,
        entry.title,
        entry.logged_at,
        entry.log_id,
        entry.deleter_id,
        entry.cause
    FROM store.deletions AS entry
    INNER JOIN store.pages AS page ON entry.page_id = page.page_id
    -- titled_at is the time of the newest revision. A page that was edited later is another one, or is back.
    WHERE entry.action = 'delete' AND page.titled_at <= entry.logged_at
    UNION ALL
    SELECT
        page.page_id,
        entry.title,
        entry.logged_at,
        entry.log_id,
        entry.deleter_id,
        entry.cause
    FROM store.deletions AS entry
    INNER JOIN store.pages AS page ON entry.title = page.title
    WHERE entry.action = 'delete' AND page.titled_at <= entry.logged_at AND entry.page_id IS NULL
)

SELECT DISTINCT ON (entry.page_id)
    entry.page_id,
    entry.logged_at,
    entry.deleter_id,
    entry.cause
FROM entries AS entry
WHERE
    NOT EXISTS (
        SELECT 1 FROM store.deletions AS undoing
        WHERE
            undoing.title = entry.title AND undoing.action = 'restore'
            AND (undoing.logged_at, undoing.log_id) >= (entry.logged_at, entry.log_id)
            AND coalesce(undoing.page_id, entry.page_id) = entry.page_id
    )
ORDER BY entry.page_id, entry.logged_at;

COMMENT ON COLUMN store.deleted_pages.page_id IS 'A loaded page that was deleted and not restored.';
COMMENT ON COLUMN store.deleted_pages.logged_at IS 'When.';
COMMENT ON COLUMN store.deleted_pages.deleter_id IS 'The administrator; NULL if hidden.';
COMMENT ON COLUMN store.deleted_pages.cause IS 'vandalism, spam or other.';
