-- Before the pages :page_ids are replayed from their start. Returns what each held.
WITH cleared AS (
    DELETE FROM store.edits
    WHERE page_id = any(cast(:page_ids AS bigint[]))
    RETURNING rev_id, page_id, editor_id
),

cleared_ballots AS (
    DELETE FROM store.ballots
    WHERE page_id = any(cast(:page_ids AS bigint[]))
),

-- Those of a deleted text stay, as nothing could replace them.
cleared_links AS (
    DELETE FROM store.edit_links AS link
    WHERE
        link.rev_id IN (SELECT cleared.rev_id FROM cleared) AND NOT EXISTS (
            SELECT 1 FROM store.redactions AS redaction
            WHERE redaction.rev_id = link.rev_id AND redaction.is_deletion
        )
),

cleared_causes AS (
    DELETE FROM store.revert_causes
    WHERE rev_id IN (SELECT cleared.rev_id FROM cleared)
),

cleared_reverts AS (
    DELETE FROM store.reverts
    WHERE undone_id IN (SELECT cleared.rev_id FROM cleared)
),

cleared_interactions AS (
    DELETE FROM store.interactions
    WHERE rev_id IN (SELECT cleared.rev_id FROM cleared)
)

SELECT
    cleared.page_id,
    max((
        SELECT revision.saved_at FROM store.revisions AS revision
        WHERE revision.rev_id = cleared.rev_id
    )) AS last_saved_at,
    array_remove(array_agg(DISTINCT cleared.editor_id), NULL) AS authors
FROM cleared
GROUP BY cleared.page_id;
