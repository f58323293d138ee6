CREATE OR REPLACE VIEW store.suspect_candidates AS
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
WHERE decision.undone_at IS NULL AND decision.label <> 'benign';

COMMENT ON COLUMN store.suspect_candidates.classification_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_candidates.rev_id IS 'An edit that may be suspect. No other can be.';
