CREATE OR REPLACE VIEW analytics.account_labels AS
SELECT
    editor.name AS editor,
    labelled.label,
    labelled.rule,
    labelled.blocked_at
FROM store.account_labels AS labelled
INNER JOIN store.editors AS editor ON labelled.editor_id = editor.editor_id
WHERE labelled.classification_id = (SELECT store.current_classification());

COMMENT ON VIEW analytics.account_labels IS
'What the account models learn from. Doubtful and recent accounts are absent.';
COMMENT ON COLUMN analytics.account_labels.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.account_labels.label IS 'vandal, spammer or benign.';
COMMENT ON COLUMN analytics.account_labels.rule IS 'decision, block, deletion, reverts, or edits stand.';
COMMENT ON COLUMN analytics.account_labels.blocked_at IS 'The block for the offence, if any.';
