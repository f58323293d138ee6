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
    SET namespace = excluded.namespace, title = excluded.title, titled_at = excluded.titled_at
    WHERE (excluded.titled_at, excluded.title) > (held.titled_at, held.title);
