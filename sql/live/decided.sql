-- The decisions that were made or undone since the current classification began. An undone one has a negative id.
SELECT
    classification.classification_id,
    coalesce(decision.editor_id, edit.editor_id) AS editor_id,
    CASE WHEN decision.undone_at IS NULL THEN decision.decision_id ELSE -decision.decision_id END AS event
FROM store.classifications AS classification
INNER JOIN store.decisions AS decision
    ON classification.started_at <= coalesce(decision.undone_at, decision.decided_at)
LEFT JOIN store.edits AS edit ON decision.rev_id = edit.rev_id
WHERE classification.classification_id = (SELECT store.current_classification());
