INSERT INTO store.history_changes (reader, page_ids, editor_ids, times)
SELECT
    unnest(cast(:readers AS text[])) AS reader,
    cast(:page_ids AS bigint[]) AS page_ids,
    cast(:editor_ids AS bigint[]) AS editor_ids,
    cast(:times AS timestamptz[]) AS times;
