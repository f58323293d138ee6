-- In id order, so that two loads that meet the same new editors cannot deadlock.
INSERT INTO store.editors (editor_id, name, kind)
SELECT
    editor_id,
    name,
    CASE WHEN kind = 'account' AND store.is_temporary_name(name) THEN 'temporary' ELSE kind END AS kind
FROM staged_editors
ORDER BY editor_id
ON CONFLICT DO NOTHING;
