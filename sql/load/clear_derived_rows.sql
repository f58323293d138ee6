-- Before the pages :page_ids are replayed from their start.
WITH cleared AS (
    DELETE FROM store.edits
    WHERE page_id = any(cast(:page_ids AS bigint[]))
    RETURNING rev_id
),

cleared_ballots AS (
    DELETE FROM store.ballots
    WHERE page_id = any(cast(:page_ids AS bigint[]))
),

cleared_links AS (
    DELETE FROM store.edit_links
    WHERE rev_id IN (SELECT cleared.rev_id FROM cleared)
),

cleared_reverts AS (
    DELETE FROM store.reverts
    WHERE undone_id IN (SELECT cleared.rev_id FROM cleared)
)

DELETE FROM store.interactions
WHERE rev_id IN (SELECT cleared.rev_id FROM cleared);
