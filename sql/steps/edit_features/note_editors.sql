-- After changed_editors.sql: tell :reader from when each editor's records may have changed.
INSERT INTO store.history_changes (reader, editor_ids, times)
SELECT
    :reader AS reader,
    array_agg(editor_id) AS editor_ids,
    array_agg(since) AS times
FROM changed_editors
GROUP BY editor_id >> 60;
