CREATE OR REPLACE VIEW store.edit_outcomes AS
SELECT
    revision.rev_id,
    revision.page_id,
    revision.editor_id,
    revision.saved_at,
    undone.is_rejected,
    CASE WHEN undone.is_rejected THEN revert.saved_at - revision.saved_at END AS lasted,
    coalesce(decision.label <> 'benign', scored.score >= model.threshold) AS is_flagged
FROM store.revisions AS revision
LEFT JOIN store.undone_edits AS undone
    ON revision.rev_id = undone.rev_id AND undone.classification_id = (SELECT store.current_classification())
LEFT JOIN store.revisions AS revert ON undone.revert_id = revert.rev_id
LEFT JOIN store.edit_scores AS scored
    ON revision.rev_id = scored.rev_id AND scored.model_id = (
        SELECT used.model_id FROM store.current_models AS used
        WHERE used.kind = 'edit'
    )
LEFT JOIN store.models AS model ON scored.model_id = model.model_id
LEFT JOIN store.decisions AS decision ON revision.rev_id = decision.rev_id AND decision.undone_at IS NULL;

COMMENT ON COLUMN store.edit_outcomes.rev_id IS 'The revision.';
COMMENT ON COLUMN store.edit_outcomes.page_id IS 'The page.';
COMMENT ON COLUMN store.edit_outcomes.editor_id IS 'Its author; NULL if hidden.';
COMMENT ON COLUMN store.edit_outcomes.saved_at IS 'When it was saved.';
COMMENT ON COLUMN store.edit_outcomes.is_rejected IS 'True if someone else reverted it for good, or deleted it.';
COMMENT ON COLUMN store.edit_outcomes.lasted IS 'How long a rejected edit was on the page.';
COMMENT ON COLUMN store.edit_outcomes.is_flagged IS 'Its score reaches the threshold; NULL if it has none.';
