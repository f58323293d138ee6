-- Replay from their start the pages in :namespaces, or all for NULL.
INSERT INTO store.pending_pages (page_id, earliest_change, work)
SELECT
    page_id,
    '0001-01-02' AS earliest_change,
    100000 AS work
FROM store.pages
WHERE coalesce(namespace = any(cast(:namespaces AS integer[])), TRUE)
ORDER BY page_id
ON CONFLICT (page_id) DO UPDATE SET earliest_change = excluded.earliest_change;
