INSERT INTO store.history_changes (reader, page_ids)
SELECT
    :reader AS reader,
    array_agg(page_id) AS page_ids
FROM store.pages
GROUP BY page_id / 100000;
