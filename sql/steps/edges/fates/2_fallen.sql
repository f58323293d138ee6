-- An edit stands again when a revert that was never undone brings it back after its last undoing.
CREATE TEMPORARY TABLE fallen ON COMMIT DROP AS
SELECT last_undoing.undone_id AS rev_id
FROM (
    SELECT
        undone_id,
        max(position) AS position
    FROM undoings
    GROUP BY undone_id
) AS last_undoing
WHERE NOT EXISTS (
    SELECT 1 FROM undoings AS comeback
    WHERE
        comeback.restored_id = last_undoing.undone_id
        AND comeback.position > last_undoing.position
        AND NOT EXISTS (
            SELECT 1 FROM undoings
            WHERE undoings.undone_id = comeback.rev_id
        )
);

ANALYZE fallen;
