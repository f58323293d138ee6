-- After take.sql: tell :reader of the same pages.
INSERT INTO store.history_changes (reader, page_ids, times)
SELECT
    :reader AS reader,
    array_agg(page_id) AS page_ids,
    array_agg(since) AS times
FROM changed_pages
GROUP BY page_id / 100000;
