-- In an order that does not give the classes away.
SELECT
    editor,
    decision
FROM analytics.samples
WHERE sample_id = (SELECT max(drawn.sample_id) FROM store.samples AS drawn)
ORDER BY md5(editor);
