INSERT INTO store.history_changes (reader, page_id)
SELECT
    :reader AS reader,
    page_id
FROM store.pages;
