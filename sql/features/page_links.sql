-- The links and categories that each edit added to the pages :titles, newest first.
SELECT
    page.title,
    date_part('epoch', revision.saved_at) AS seconds,
    link.pages,
    link.categories
FROM store.pages AS page
INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id
INNER JOIN store.edit_links AS link ON revision.rev_id = link.rev_id
WHERE page.title = any(cast(:titles AS text[]))
ORDER BY revision.saved_at DESC;
