-- Those edits: loaded revisions, and the outlines that a crawl adds.
CREATE TEMPORARY TABLE early ON COMMIT DROP AS
WITH known AS (
    SELECT
        revision.editor_id,
        revision.rev_id,
        revision.saved_at
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    INNER JOIN stale_accounts AS stale ON revision.editor_id = stale.editor_id
    UNION ALL
    SELECT
        outline.editor_id,
        outline.rev_id,
        outline.saved_at
    FROM store.contributions AS outline
    INNER JOIN stale_accounts AS stale ON outline.editor_id = stale.editor_id
    LEFT JOIN store.edits AS edit ON outline.rev_id = edit.rev_id
    WHERE edit.rev_id IS NULL
),

numbered AS (
    SELECT
        known.editor_id,
        known.rev_id,
        known.saved_at,
        row_number() OVER (PARTITION BY known.editor_id ORDER BY known.saved_at, known.rev_id) AS number
    FROM known
    INNER JOIN store.editors AS editor ON known.editor_id = editor.editor_id
    WHERE editor.kind <> 'imported'
)

SELECT * FROM numbered
WHERE number <= :first_edits;

ANALYZE early;
