-- A move adds a revision, so the title that came with the newest one wins. Every edit's features read it.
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

INSERT INTO store.history_changes (reader, page_ids, editor_ids)
SELECT
    :page_reader AS reader,
    array_agg(page_id) AS page_ids,
    NULL AS editor_ids
FROM moved
HAVING count(*) > 0
UNION ALL
SELECT
    :editor_reader AS reader,
    NULL AS page_ids,
    array_agg(DISTINCT editor_id) AS editor_ids
FROM store.revisions
WHERE page_id = any(array(SELECT moved.page_id FROM moved))
HAVING count(*) > 0;
