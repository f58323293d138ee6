CREATE TEMPORARY TABLE current_fates ON COMMIT DROP AS
WITH standing_reverts AS (
    SELECT DISTINCT ON (undoings.undone_id) undoings.*
    FROM undoings
    WHERE
        NOT EXISTS (
            SELECT 1 FROM fallen
            WHERE fallen.rev_id = undoings.rev_id
        )
    ORDER BY undoings.undone_id, undoings.position
)

SELECT
    edit.page_id,
    edit.rev_id,
    revert.rev_id AS revert_id,
    coalesce(
        revert.is_attributable
        AND revert.editor_id <> edit.editor_id
        -- Someone who restored another editor's text and was then undone is a patroller who lost a race
        -- or did not go back far enough. Someone who put back their own text gets no such benefit.
        AND (restored.rev_id IS NULL OR restored.size = 0 OR restored.editor_id = edit.editor_id),
        FALSE
    ) AS is_rejected
FROM fallen
INNER JOIN store.edits AS edit ON fallen.rev_id = edit.rev_id
LEFT JOIN standing_reverts AS revert ON fallen.rev_id = revert.undone_id
LEFT JOIN store.revisions AS restored ON edit.restored_id = restored.rev_id;
