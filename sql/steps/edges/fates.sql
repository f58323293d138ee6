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

-- In every language, a move leaves the text as it was and links the old and the new title in its summary.
moves AS (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.position,
        revision.saved_at,
        regexp_match(revision.comment, '\[\[([^]|]+)\]\][^[]*\[\[([^]|]+)\]\]') AS titles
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

-- A deletion takes the page's other edits with it.
INSERT INTO current_fates (page_id, rev_id, is_rejected)
SELECT
    edit.page_id,
    edit.rev_id,
    coalesce(edit.editor_id <> deleted.deleter_id, edit.editor_id IS NOT NULL) AND edit.restored_id IS NULL
        AS is_rejected
FROM changed_pages AS page
INNER JOIN store.deleted_pages AS deleted ON page.page_id = deleted.page_id
INNER JOIN store.edits AS edit ON page.page_id = edit.page_id
LEFT JOIN fallen ON edit.rev_id = fallen.rev_id
WHERE fallen.rev_id IS NULL;

ANALYZE current_fates;
