-- The links and categories that each edit added to the pages :titles, newest first.
SELECT
    page.title,
    date_part('epoch', revision.saved_at) AS seconds,
    link.pages,
    link.categories
FROM store.pages AS page
INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id
-- The limit keeps the planner from reading all links for a few hundred pages.
CROSS JOIN
    LATERAL (
        SELECT
            added.pages,
            added.categories
        FROM store.edit_links AS added
        WHERE added.rev_id = revision.rev_id
        ORDER BY added.rev_id
        LIMIT 1
    ) AS link
WHERE page.title = any(cast(:titles AS text[]))
ORDER BY revision.saved_at DESC;
