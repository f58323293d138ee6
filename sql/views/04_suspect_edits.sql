-- All suspect edits, found without weighing every edit.
CREATE OR REPLACE VIEW store.suspect_edits AS
WITH candidates AS (
    SELECT
        verdict.classification_id,
        revision.rev_id
    FROM store.editor_verdicts AS verdict
    INNER JOIN store.revisions AS revision ON verdict.editor_id = revision.editor_id
    WHERE verdict.verdict IN ('vandal', 'spammer')
    UNION
    SELECT
        chosen.classification_id,
        scored.rev_id
    FROM store.classification_models AS chosen
    INNER JOIN store.models AS model ON chosen.model_id = model.model_id
    INNER JOIN store.edit_scores AS scored ON model.model_id = scored.model_id AND model.threshold <= scored.score
    WHERE chosen.kind = 'edit'
    UNION
    SELECT
        classification.classification_id,
        coalesce(decision.rev_id, revision.rev_id) AS rev_id
    FROM store.decisions AS decision
    CROSS JOIN store.classifications AS classification
    LEFT JOIN store.revisions AS revision ON decision.editor_id = revision.editor_id
    WHERE decision.undone_at IS NULL AND decision.label <> 'benign'
)

SELECT
    candidates.classification_id,
    candidates.rev_id,
    edit.page_id,
    edit.position,
    edit.editor_id,
    edit.kind,
    edit.score,
    edit.is_by_offender,
    edit.decision,
    edit.own_score,
    edit.is_clear_case,
    edit.is_left_out,
    edit.grounds
FROM candidates
INNER JOIN store.weighed_edits AS edit
    ON candidates.classification_id = edit.classification_id AND candidates.rev_id = edit.rev_id
WHERE edit.is_suspect;

COMMENT ON COLUMN store.suspect_edits.classification_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.rev_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.page_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.position IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.editor_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.kind IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.score IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.is_by_offender IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.decision IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.own_score IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.is_clear_case IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.is_left_out IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.grounds IS 'As in weighed_edits.';
