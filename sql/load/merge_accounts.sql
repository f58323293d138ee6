INSERT INTO store.accounts (editor_id, registered_at, groups)
SELECT DISTINCT ON (staged_accounts.editor_id)
    staged_accounts.editor_id,
    staged_accounts.registered_at,
    staged_accounts.groups
FROM staged_accounts
ORDER BY staged_accounts.editor_id
ON CONFLICT (editor_id) DO UPDATE SET registered_at = excluded.registered_at, groups = excluded.groups;
