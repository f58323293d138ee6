-- What people said of the account :old_id follows it to :new_id, unless they have said it there too.
WITH decided AS (
    UPDATE store.decisions AS held SET editor_id = :new_id
    WHERE
        held.editor_id = :old_id AND NOT EXISTS (
            SELECT 1 FROM store.decisions AS other
            WHERE other.editor_id = :new_id AND other.undone_at IS NULL AND held.undone_at IS NULL
        )
),

flagged AS (
    UPDATE store.first_flags AS held SET editor_id = :new_id
    WHERE
        held.editor_id = :old_id AND NOT EXISTS (
            SELECT 1 FROM store.first_flags AS other
            WHERE other.editor_id = :new_id
        )
),

sampled AS (
    UPDATE store.samples AS held SET editor_id = :new_id
    WHERE
        held.editor_id = :old_id AND NOT EXISTS (
            SELECT 1 FROM store.samples AS other
            WHERE other.editor_id = :new_id AND other.sample_id = held.sample_id
        )
),

listed AS (
    UPDATE store.bots AS held SET editor_id = :new_id
    WHERE
        held.editor_id = :old_id AND NOT EXISTS (
            SELECT 1 FROM store.bots AS other
            WHERE other.editor_id = :new_id
        )
),

described AS (
    UPDATE store.accounts AS held SET editor_id = :new_id
    WHERE
        held.editor_id = :old_id AND NOT EXISTS (
            SELECT 1 FROM store.accounts AS other
            WHERE other.editor_id = :new_id
        )
),

blocked AS (
    UPDATE store.blocks AS held SET target_id = :new_id, target = :name
    WHERE
        held.target_id = :old_id AND NOT EXISTS (
            SELECT 1 FROM store.blocks AS other
            WHERE other.target_id = :new_id AND other.logged_at = held.logged_at
        )
),

irregular AS (
    DELETE FROM store.regulars
    WHERE editor_id = :old_id
)

UPDATE store.contributions SET editor_id = :new_id
WHERE editor_id = :old_id AND saved_at <= :until;
