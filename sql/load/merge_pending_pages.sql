INSERT INTO store.pending_pages AS held (page_id, earliest_change, work)
SELECT
    page_id,
    earliest_change,
    work
FROM staged_pending_pages
ORDER BY page_id
ON CONFLICT (page_id) DO UPDATE
    SET earliest_change = least(held.earliest_change, excluded.earliest_change), work = held.work + excluded.work;
