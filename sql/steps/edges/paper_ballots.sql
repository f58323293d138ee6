-- The rules of Spina and others (2015), section II.B: a ballot each on words, reverts and community acts.
CREATE TEMPORARY TABLE ballot_changes ON COMMIT DROP AS
WITH pairs AS (
    SELECT
        source_id,
        target_id,
        sum(words_inserted) AS constructive,
        sum(words_deleted + words_replaced) AS destructive,
        sum(restores - reverts) AS revert_balance
    FROM store.interactions
    GROUP BY source_id, target_id
    HAVING count(*) >= :min_interactions
),

ballots AS (
    SELECT
        source_id,
        target_id,
        -- Kendall's k, multiplied out.
        CASE WHEN constructive - destructive >= :min_kendall * (constructive + destructive) THEN 1 ELSE -1 END AS sign
    FROM pairs
    WHERE constructive + destructive >= :min_words
    UNION ALL
    SELECT
        source_id,
        target_id,
        cast(sign(revert_balance) AS integer) AS sign
    FROM pairs
    UNION ALL
    SELECT
        source_id,
        target_id,
        cast(sign(sum(sign)) AS integer) AS sign
    FROM store.standing_ballots
    GROUP BY source_id, target_id
)

SELECT
    target_id,
    source_id,
    count(*) FILTER (WHERE sign > 0) AS ballots_for,
    count(*) FILTER (WHERE sign < 0) AS ballots_against
FROM ballots
GROUP BY target_id, source_id
HAVING sum(sign) <> 0;
