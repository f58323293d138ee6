WITH outdated AS (
    DELETE FROM store.early_accounts AS held
    USING stale_accounts AS stale
    WHERE
        held.editor_id = stale.editor_id
        AND NOT EXISTS (
            SELECT 1 FROM current_accounts AS account
            WHERE account.editor_id = held.editor_id AND account.digest = held.digest
        )
    RETURNING held.editor_id
),

outdated_pairs AS (
    DELETE FROM store.edit_pairs
    WHERE editor_id IN (SELECT outdated.editor_id FROM outdated)
),

former_scores AS (
    DELETE FROM store.account_scores AS held
    USING stale_accounts AS stale
    WHERE held.editor_id = stale.editor_id AND NOT EXISTS (
        SELECT 1 FROM current_accounts AS account
        WHERE account.editor_id = stale.editor_id
    )
),

outdated_features AS (
    DELETE FROM store.account_features
    WHERE editor_id IN (SELECT outdated.editor_id FROM outdated)
)

DELETE FROM store.first_edits
WHERE editor_id IN (SELECT outdated.editor_id FROM outdated);
