CREATE OR REPLACE VIEW analytics.editors AS
SELECT
    editor.name AS editor,
    editor.kind AS editor_kind,
    bot.editor_id IS NOT NULL AS is_bot,
    account.registered_at,
    account.groups AS user_groups
FROM store.editors AS editor
LEFT JOIN store.accounts AS account ON editor.editor_id = account.editor_id
LEFT JOIN store.known_bots AS bot ON editor.editor_id = bot.editor_id;

COMMENT ON VIEW analytics.editors IS 'Everyone who has a loaded edit or is named in a ballot.';
COMMENT ON COLUMN analytics.editors.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.editors.editor_kind IS 'account, ip, temporary or imported.';
COMMENT ON COLUMN analytics.editors.is_bot IS 'Known to be a bot; false also when nothing is known.';
COMMENT ON COLUMN analytics.editors.registered_at IS 'When the account was made; NULL unless the API said.';
COMMENT ON COLUMN analytics.editors.user_groups IS 'Groups such as sysop; NULL unless the API said.';
