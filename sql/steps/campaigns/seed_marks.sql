-- The marks that a likely spammer, or the author of confirmed or deleted spam, shares with anyone. What accepted
-- newcomers share ties nobody. The commonest such marks are left out here already, as they have most of the uses.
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

SELECT used.mark
FROM store.marks AS used
LEFT JOIN seeds ON used.editor_id = seeds.editor_id
LEFT JOIN store.account_labels AS accepted
    ON
        used.editor_id = accepted.editor_id AND accepted.classification_id = :classification_id
        AND accepted.label = 'benign' AND accepted.rule <> 'decision' AND seeds.editor_id IS NULL
        AND accepted.editor_id NOT IN (SELECT regular.editor_id FROM store.regulars AS regular)
GROUP BY used.mark
HAVING count(*) > 1 AND count(seeds.editor_id) > 0 AND count(accepted.editor_id) <= count(seeds.editor_id) + 20;
