-- Each step of unknown size goes into a table and is analysed: one page may hold half the history, or one revision.
CREATE TEMPORARY TABLE taken_changes ON COMMIT DROP AS
WITH taken AS (
    DELETE FROM store.history_changes
    WHERE reader = :reader
    RETURNING page_id, editor_id, since
)

SELECT
    page_id,
    editor_id,
    min(coalesce(since, '-infinity')) AS since
FROM taken
GROUP BY page_id, editor_id;

-- The edits before `position` are as they were.
CREATE TEMPORARY TABLE changed_pages ON COMMIT DROP AS
SELECT
    taken.page_id,
    taken.since,
    earliest.position
FROM taken_changes AS taken
CROSS JOIN LATERAL (
    SELECT edit.position
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    WHERE revision.page_id = taken.page_id AND revision.saved_at >= taken.since
    ORDER BY revision.saved_at, revision.rev_id
    LIMIT 1
) AS earliest;

ANALYZE taken_changes, changed_pages;
