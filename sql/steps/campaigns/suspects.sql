-- Possible suspects: spammers by their label, accounts that have turned, and whom the spam model :model_id flags.
SELECT
    scored.editor_id,
    labelled.label,
    labelled.rule,
    model.threshold
FROM store.account_scores AS scored
INNER JOIN store.models AS model ON scored.model_id = model.model_id
LEFT JOIN store.account_labels AS labelled
    ON scored.editor_id = labelled.editor_id AND labelled.classification_id = :classification_id
LEFT JOIN store.editor_states AS kept ON scored.editor_id = kept.editor_id
WHERE
    scored.model_id = :model_id
    AND (labelled.label = 'spammer' OR scored.score >= model.threshold OR kept.turned_at IS NOT NULL);
