INSERT INTO store.history_changes (reader, page_id, since)
SELECT
    readers.reader,
    pending.page_id,
    pending.earliest_change
FROM store.pending_pages AS pending
CROSS JOIN unnest(cast(:readers AS text[])) AS readers (reader)
WHERE pending.page_id = any(cast(:page_ids AS bigint[]));
