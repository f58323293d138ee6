-- Adds ballot_changes to the edges. A changed edge gets a new row, since analysts still read the old one.
ANALYZE ballot_changes;

WITH closed AS (
    UPDATE store.edges AS held
    SET valid_until = :version
    FROM ballot_changes AS change
    WHERE held.target_id = change.target_id AND held.source_id = change.source_id AND held.valid_until IS NULL
    RETURNING held.target_id, held.source_id, held.ballots_for, held.ballots_against
),

counts AS (
    SELECT * FROM ballot_changes
    UNION ALL
    SELECT * FROM closed
)

INSERT INTO store.edges (valid_from, sign, target_id, source_id, ballots_for, ballots_against)
SELECT
    :version AS valid_from,
    sign(sum(ballots_for - ballots_against)) AS sign,
    target_id,
    source_id,
    sum(ballots_for) AS ballots_for,
    sum(ballots_against) AS ballots_against
FROM counts
GROUP BY target_id, source_id
HAVING sum(ballots_for + ballots_against) > 0
ORDER BY target_id, source_id;
