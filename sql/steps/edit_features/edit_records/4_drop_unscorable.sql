WITH unscorable AS (
    DELETE FROM store.edit_records AS held
    USING stale_edits AS stale
    WHERE
        held.rev_id = stale.rev_id
        AND NOT EXISTS (
            SELECT 1 FROM current_records AS edit
            WHERE edit.rev_id = stale.rev_id
        )
    RETURNING held.rev_id
),

dropped_changes AS (
    DELETE FROM store.edit_changes
    WHERE rev_id IN (SELECT unscorable.rev_id FROM unscorable)
)

DELETE FROM store.edit_scores
WHERE rev_id IN (SELECT unscorable.rev_id FROM unscorable);
