-- The marks that a likely spammer, or the author of confirmed or deleted spam, shares with anyone.
WITH seeds AS (
    SELECT scored.editor_id FROM store.account_scores AS scored
    WHERE scored.model_id = :model_id AND scored.score >= :policy_campaign_seed
    UNION
    SELECT labelled.editor_id FROM store.account_labels AS labelled
    WHERE labelled.classification_id = :classification_id AND labelled.label = 'spammer'
    UNION
    SELECT edit.editor_id FROM store.decisions AS decision
    INNER JOIN store.edits AS edit ON decision.rev_id = edit.rev_id
    WHERE decision.undone_at IS NULL AND decision.label = 'spammer'
    UNION
    SELECT deleted.editor_id FROM store.deleted_edits AS deleted
    WHERE deleted.cause = 'spam'
)

SELECT DISTINCT own.mark
FROM seeds
INNER JOIN store.marks AS own ON seeds.editor_id = own.editor_id
WHERE
    EXISTS (
        SELECT 1 FROM store.marks AS other
        WHERE other.mark = own.mark AND other.editor_id <> own.editor_id
    );
