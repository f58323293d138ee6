CREATE OR REPLACE VIEW store.known_bots AS
SELECT editor_id FROM store.bots
UNION
SELECT accounts.editor_id FROM store.accounts
WHERE 'bot' = any(accounts.groups);

COMMENT ON COLUMN store.known_bots.editor_id IS 'An account in the bot group, or listed by the operator.';
