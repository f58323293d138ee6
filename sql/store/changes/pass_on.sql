-- After take.sql: tell :reader of the same changes.
INSERT INTO store.history_changes (reader, page_ids, editor_ids, times)
SELECT
    :reader AS reader,
    array_agg(page_id) AS page_ids,
    array_agg(editor_id) AS editor_ids,
    array_agg(since) AS times
FROM taken_changes
GROUP BY coalesce(page_id / 100000, editor_id >> 60);
