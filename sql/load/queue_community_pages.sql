-- Replay from their start the pages that can hold votes or awards.
INSERT INTO store.pending_pages (page_id, earliest_change, work)
SELECT
    page_id,
    '0001-01-02' AS earliest_change,
    100000 AS work
FROM store.pages
WHERE namespace = any(cast(:namespaces AS integer[]))
ORDER BY page_id
ON CONFLICT (page_id) DO UPDATE SET earliest_change = excluded.earliest_change;
