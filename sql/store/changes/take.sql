-- Each step of unknown size goes into a table and is analysed: one page may hold half the history, or one revision.
CREATE TEMPORARY TABLE taken_changes ON COMMIT DROP AS
WITH taken AS (
    DELETE FROM store.history_changes
    WHERE reader = :reader
    RETURNING page_ids, editor_ids, times
)

SELECT
    noted.page_id,
    noted.editor_id,
    min(coalesce(noted.since, '-infinity')) AS since
FROM taken
CROSS JOIN LATERAL unnest(taken.page_ids, taken.editor_ids, taken.times) AS noted (page_id, editor_id, since)
GROUP BY noted.page_id, noted.editor_id;

CREATE TEMPORARY TABLE changed_pages ON COMMIT DROP AS
SELECT
    page_id,
    since
FROM taken_changes
WHERE page_id IS NOT NULL;

ANALYZE taken_changes, changed_pages;
