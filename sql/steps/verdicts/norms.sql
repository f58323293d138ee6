-- What is usual differs between wikis: how the newcomers whom this one accepted scored, and those whom it reverted.
WITH newcomers AS MATERIALIZED (
    SELECT
        kept.editor_id,
        kept.level,
        kept.was_accepted,
        kept.turned_away_score
    FROM store.editor_states AS kept
    LEFT JOIN store.regulars AS regular ON kept.editor_id = regular.editor_id
    WHERE regular.editor_id IS NULL
)

SELECT
    array(
        SELECT ARRAY[accepted.level, count(*)] FROM newcomers AS accepted
        WHERE accepted.was_accepted
        GROUP BY accepted.level
    ) AS accepted_by_level,
    count(*) AS reverted,
    coalesce(sum(cast(newcomers.turned_away_score AS numeric)), 0) AS reverted_scores
FROM newcomers
LEFT JOIN store.account_scores AS spam ON newcomers.editor_id = spam.editor_id AND spam.model_id = :model_id
WHERE newcomers.turned_away_score IS NOT NULL AND coalesce(spam.score, 0) < :policy_spam_like;
