CREATE OR REPLACE VIEW analytics.account_scores AS
SELECT
    editor.name AS editor,
    model.kind,
    scored.score,
    scored.reasons,
    scored.score >= model.threshold AS is_flagged,
    account.edits AS edits_read,
    model.model_id,
    coalesce(account.first_at <= model.trained_until, FALSE) AS in_training_span
FROM store.account_scores AS scored
INNER JOIN store.current_models AS model ON scored.model_id = model.model_id
INNER JOIN store.early_accounts AS account ON scored.editor_id = account.editor_id
INNER JOIN store.editors AS editor ON scored.editor_id = editor.editor_id;

COMMENT ON VIEW analytics.account_scores IS
'The early warning: scores from the first edits. An IP address has a spam score only.';
COMMENT ON COLUMN analytics.account_scores.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.account_scores.kind IS 'vandal or spam.';
COMMENT ON COLUMN analytics.account_scores.score IS 'Probability, at the base rate of the model''s labels.';
COMMENT ON COLUMN analytics.account_scores.reasons IS 'What raised a high score, or lowered a low one, in plain words.';
COMMENT ON COLUMN analytics.account_scores.is_flagged IS
'The score reaches the model''s threshold; NULL if it has none.';
COMMENT ON COLUMN analytics.account_scores.edits_read IS 'How many first edits it rests on.';
COMMENT ON COLUMN analytics.account_scores.model_id IS 'The model; see models.';
COMMENT ON COLUMN analytics.account_scores.in_training_span IS 'The model may have learnt this account''s label.';
