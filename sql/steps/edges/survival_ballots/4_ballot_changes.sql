CREATE TEMPORARY TABLE ballot_changes ON COMMIT DROP AS
WITH added AS (
    INSERT INTO store.edit_ballots (page_id, position, ballots, target_id, source_ids)
    SELECT ballot.* FROM current_ballots AS ballot
    WHERE
        NOT EXISTS (
            SELECT 1 FROM store.edit_ballots AS held
            WHERE held.page_id = ballot.page_id AND held.position = ballot.position
        )
    ORDER BY ballot.page_id, ballot.position
    RETURNING target_id, source_ids, ballots
),

counted AS (
    INSERT INTO store.counted_ballots (source_id, target_id, sign)
    SELECT
        source_id,
        target_id,
        sign
    FROM store.standing_ballots
    RETURNING target_id, ARRAY[source_id] AS source_ids, sign
),

changes AS (
    SELECT
        *,
        1 AS direction
    FROM added
    UNION ALL
    SELECT
        *,
        1 AS direction
    FROM counted
    UNION ALL
    SELECT
        *,
        -1 AS direction
    FROM withdrawn_ballots
),

single AS (
    SELECT
        target_id,
        unnest(source_ids) AS source_id,
        direction * greatest(ballots, 0) AS ballots_for,
        direction * greatest(-ballots, 0) AS ballots_against
    FROM changes
)

SELECT
    target_id,
    source_id,
    cast(sum(ballots_for) AS integer) AS ballots_for,
    cast(sum(ballots_against) AS integer) AS ballots_against
FROM single
GROUP BY target_id, source_id
HAVING sum(ballots_for) <> 0 OR sum(ballots_against) <> 0;
