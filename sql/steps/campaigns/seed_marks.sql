-- The marks that a likely spammer shares with anyone.
SELECT DISTINCT own.mark
FROM store.account_scores AS scored
LEFT JOIN store.account_labels AS labelled
    ON scored.editor_id = labelled.editor_id AND labelled.classification_id = :classification_id
INNER JOIN store.marks AS own ON scored.editor_id = own.editor_id
WHERE
    scored.model_id = :model_id AND (labelled.label = 'spammer' OR scored.score >= :policy_campaign_seed)
    AND EXISTS (
        SELECT 1 FROM store.marks AS other
        WHERE other.mark = own.mark AND other.editor_id <> own.editor_id
    );
