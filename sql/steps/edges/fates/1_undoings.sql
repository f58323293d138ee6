-- The fate of the edits to changed_pages: which ones do not stand, and whether that counts against their authors.
CREATE TEMPORARY TABLE undoings ON COMMIT DROP AS
WITH text_reverts AS (
    SELECT
        undoing.undone_id,
        undoing.rev_id
    FROM store.reverts AS undoing
    INNER JOIN store.revisions AS revision ON undoing.rev_id = revision.rev_id
    INNER JOIN changed_pages AS page ON revision.page_id = page.page_id
    -- Going back to an empty text is a second blanking, or a text that the dump lost. It judges nobody.
    WHERE revision.size IS DISTINCT FROM 0
),

moves AS (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.position,
        revision.saved_at,
        store.move_titles(revision.comment) AS titles
    FROM store.edits AS edit
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    INNER JOIN changed_pages AS page ON edit.page_id = page.page_id
    WHERE edit.is_unchanged
),

successive_moves AS (
    SELECT
        rev_id,
        titles,
        lead(rev_id) OVER page AS next_id,
        lead(titles) OVER page AS next_titles,
        lead(saved_at) OVER page - saved_at AS lasted
    FROM moves
    WHERE titles IS NOT NULL
    WINDOW page AS (PARTITION BY page_id ORDER BY position)
),

pairs AS (
    SELECT
        undone_id,
        rev_id
    FROM text_reverts
    UNION
    SELECT
        rev_id AS undone_id,
        next_id AS rev_id
    FROM successive_moves
    WHERE titles[1] = next_titles[2] AND titles[2] = next_titles[1] AND lasted < interval '7 days'
)

SELECT
    pairs.undone_id,
    pairs.rev_id,
    revert.editor_id,
    revert.position,
    revert.restored_id,
    revert.is_attributable
FROM pairs
INNER JOIN store.edits AS revert ON pairs.rev_id = revert.rev_id;

ANALYZE undoings;
