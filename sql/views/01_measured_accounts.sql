CREATE OR REPLACE VIEW store.measured_accounts AS
SELECT
    account.editor_id,
    account.digest
FROM store.early_accounts AS account
-- Each of the two feature steps writes its families together. A training that was killed may have left one out.
WHERE (
    SELECT count(*) FROM store.account_features AS held
    WHERE held.editor_id = account.editor_id AND held.family IN ('wvb', 'spam')
) = 2;

COMMENT ON COLUMN store.measured_accounts.editor_id IS 'An account or address that has all its features.';
COMMENT ON COLUMN store.measured_accounts.digest IS 'Changes with anything that they read.';
