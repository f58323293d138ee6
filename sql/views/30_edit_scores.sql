CREATE OR REPLACE VIEW analytics.edit_scores AS
SELECT
    scorable.rev_id,
    scored.score,
    coalesce(store.deed(scored.rev_id) || '; ', '') || scored.reasons AS reasons,
    coalesce(decision.label <> 'benign', scored.score >= model.threshold) AS is_flagged,
    revision.editor,
    revision.editor_kind,
    revision.page_title,
    revision.saved_at,
    revision.comment,
    revision.is_reverted,
    revision.diff_url,
    decision.label AS decision,
    model.model_id,
    coalesce(revision.saved_at <= model.trained_until, CASE WHEN model.model_id IS NOT NULL THEN FALSE END)
        AS in_training_span,
    coalesce(decision.label <> 'benign', scored.score >= coalesce(model.review_threshold, model.threshold))
        AS is_worth_a_look,
    revision.text_hidden
FROM store.scorable_edits AS scorable
INNER JOIN analytics.revisions AS revision ON scorable.rev_id = revision.rev_id
LEFT JOIN store.current_models AS model ON model.kind = 'edit'
LEFT JOIN store.edit_scores AS scored ON scorable.rev_id = scored.rev_id AND model.model_id = scored.model_id
LEFT JOIN store.decisions AS decision ON scorable.rev_id = decision.rev_id AND decision.undone_at IS NULL;

COMMENT ON VIEW analytics.edit_scores IS
'Every edit whose two texts differ, and are known or were until their page was deleted, with its score.';
COMMENT ON COLUMN analytics.edit_scores.rev_id IS 'The wiki''s revision id.';
COMMENT ON COLUMN analytics.edit_scores.score IS
'Probability that it is vandalism, as the model''s labels define that; NULL if not scored.';
COMMENT ON COLUMN analytics.edit_scores.reasons IS 'What the edit did, and what moved its score most, in plain words.';
COMMENT ON COLUMN analytics.edit_scores.is_flagged IS
'The score reaches the model''s threshold. A decision overrides it.';
COMMENT ON COLUMN analytics.edit_scores.editor IS 'User name or IP address; NULL if hidden.';
COMMENT ON COLUMN analytics.edit_scores.editor_kind IS 'account, ip, temporary or imported.';
COMMENT ON COLUMN analytics.edit_scores.page_title IS 'The page, with its namespace.';
COMMENT ON COLUMN analytics.edit_scores.saved_at IS 'When it was saved.';
COMMENT ON COLUMN analytics.edit_scores.comment IS 'Edit summary; NULL if hidden.';
COMMENT ON COLUMN analytics.edit_scores.is_reverted IS 'A later revert undid it, rightly or not.';
COMMENT ON COLUMN analytics.edit_scores.diff_url IS 'The change, on the wiki.';
COMMENT ON COLUMN analytics.edit_scores.decision IS 'A patroller''s decision that holds, if any.';
COMMENT ON COLUMN analytics.edit_scores.model_id IS 'The model; see models.';
COMMENT ON COLUMN analytics.edit_scores.in_training_span IS
'The model may have learnt what became of this edit, so its score proves nothing.';
COMMENT ON COLUMN analytics.edit_scores.is_worth_a_look IS
'The score reaches the second level, which is sized by a false-alarm rate or a daily budget. Flagged edits do too.';
COMMENT ON COLUMN analytics.edit_scores.text_hidden IS 'Its text went with a deleted page, so reasons quote none.';
