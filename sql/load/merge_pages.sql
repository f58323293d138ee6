-- Locks the pages, in id order. A move adds a revision, so the title that came with the newest one wins.
INSERT INTO store.pages AS held (page_id, namespace, title, titled_at)
SELECT DISTINCT ON (page_id)
    page_id,
    namespace,
    title,
    titled_at
FROM staged_pages
ORDER BY page_id ASC, titled_at DESC, title DESC
ON CONFLICT (page_id) DO UPDATE
    SET titled_at = excluded.titled_at
    WHERE excluded.titled_at > held.titled_at AND (excluded.namespace, excluded.title) = (held.namespace, held.title);

-- The features of every edit to a moved page read its new title.
WITH newest AS (
    SELECT DISTINCT ON (page_id) * FROM staged_pages
    ORDER BY page_id ASC, titled_at DESC, title DESC
),

moved AS (
    UPDATE store.pages AS held
    SET namespace = newest.namespace, title = newest.title, titled_at = newest.titled_at
    FROM newest
    WHERE held.page_id = newest.page_id AND (newest.titled_at, newest.title) > (held.titled_at, held.title)
    RETURNING held.page_id
)

INSERT INTO store.history_changes (reader, page_id, editor_id)
SELECT
    'edit_records' AS reader,
    page_id,
    NULL AS editor_id
FROM moved
UNION
SELECT
    'first_edits' AS reader,
    NULL AS page_id,
    editor_id
FROM store.revisions
WHERE page_id = any(ARRAY(SELECT moved.page_id FROM moved)) AND editor_id IS NOT NULL;
