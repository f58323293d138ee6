-- Locks the pages, in id order, and returns the new ones. move_pages.sql changes titles.
WITH merged AS (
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
        WHERE
        excluded.titled_at > held.titled_at
        AND (excluded.namespace, excluded.title) = (held.namespace, held.title)
    -- A row that was updated keeps the mark of its lock.
    RETURNING page_id, xmax = 0 AS is_new
)

SELECT coalesce(array_agg(page_id) FILTER (WHERE is_new), '{}') AS page_ids
FROM merged;
