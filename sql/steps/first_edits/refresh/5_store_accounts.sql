WITH added AS (
    INSERT INTO store.early_accounts (editor_id, edits, first_at, last_at, digest)
    SELECT * FROM current_accounts
    ON CONFLICT DO NOTHING
    RETURNING editor_id
),

added_edits AS (
    INSERT INTO store.first_edits
    SELECT edit.* FROM current_first_edits AS edit
    WHERE edit.editor_id IN (SELECT added.editor_id FROM added)
)

SELECT count(*) AS changed_accounts FROM added;
