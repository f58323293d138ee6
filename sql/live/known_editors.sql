-- Among :editor_ids, the regulars and the members of any user group.
SELECT
    wanted.editor_id,
    coalesce(account.groups && cast(:groups AS text[]), FALSE) AS is_skipped
FROM unnest(cast(:editor_ids AS bigint[])) AS wanted (editor_id)
LEFT JOIN store.regulars AS regular ON wanted.editor_id = regular.editor_id
LEFT JOIN store.accounts AS account ON wanted.editor_id = account.editor_id
WHERE regular.editor_id IS NOT NULL OR NOT account.groups <@ :policy_plain_groups;
