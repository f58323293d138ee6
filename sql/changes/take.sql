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

-- The edits before `position` are as they were.
CREATE TEMPORARY TABLE changed_pages ON COMMIT DROP AS
SELECT
    taken.page_id,
    taken.since,
    CASE WHEN taken.since = '-infinity' THEN 1 ELSE (
        SELECT edit.position
        FROM store.revisions AS revision
        INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
        WHERE revision.page_id = taken.page_id AND revision.saved_at >= taken.since
        ORDER BY revision.saved_at, revision.rev_id
        LIMIT 1
    ) END AS position
FROM taken_changes AS taken
WHERE taken.page_id IS NOT NULL;

ANALYZE taken_changes, changed_pages;
