-- Pairs of pages with one title, of which the second goes on from a revision of the first.
WITH doubled AS (
    SELECT title FROM store.pages
    GROUP BY title
    HAVING count(*) > 1
)

SELECT
    earlier.page_id AS earlier_id,
    later.page_id AS later_id
FROM doubled
INNER JOIN store.pages AS later ON doubled.title = later.title
CROSS JOIN
    LATERAL (
        SELECT revision.parent_id FROM store.revisions AS revision
        WHERE revision.page_id = later.page_id
        ORDER BY revision.saved_at, revision.rev_id
        LIMIT 1
    ) AS first
INNER JOIN store.revisions AS parent ON first.parent_id = parent.rev_id
INNER JOIN store.pages AS earlier ON parent.page_id = earlier.page_id AND later.title = earlier.title
WHERE earlier.page_id <> later.page_id
ORDER BY earlier.titled_at;
