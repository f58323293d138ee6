-- What the model :model_id has yet to learn, of how many examples. It looks for :positive, or for bad edits if NULL.
WITH accounts AS (
    SELECT
        count(*) FILTER (WHERE labelled.rule = 'decision') AS decisions,
        count(*) FILTER (WHERE labelled.label = :positive AND scored.score < :threshold) AS misses,
        count(*) AS examples
    FROM store.account_labels AS labelled
    INNER JOIN store.account_scores AS scored ON labelled.editor_id = scored.editor_id AND scored.model_id = :model_id
    WHERE labelled.classification_id = :classification_id
)

SELECT * FROM accounts
WHERE :positive IS NOT NULL
UNION ALL
SELECT
    (
        SELECT count(decision.rev_id) FROM store.decisions AS decision
        WHERE decision.undone_at IS NULL
    ) AS decisions,
    (
        SELECT count(*) FROM store.undone_edits AS undone
        INNER JOIN store.edit_scores AS scored ON undone.rev_id = scored.rev_id AND scored.model_id = :model_id
        WHERE undone.classification_id = :classification_id AND undone.is_rejected AND scored.score < :threshold
    ) AS misses,
    (SELECT count(*) FROM store.edit_records) AS examples
WHERE :positive IS NULL;
