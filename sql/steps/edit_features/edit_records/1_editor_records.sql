-- Each scorable edit with the editor's and the page's record before it. Every window ends before the current row,
-- so only the changed revisions and the later edits of changed editors need a new record.
CREATE TEMPORARY TABLE stale_edits ON COMMIT DROP AS
WITH own_edits AS NOT MATERIALIZED (
    SELECT
        edit.editor_id,
        edit.rev_id,
        edit.page_id,
        edit.position,
        revision.saved_at,
        cast(edit.restored_id IS NOT NULL AS integer) AS reverts,
        changed.since
    FROM changed_editors AS changed
    INNER JOIN store.revisions AS revision ON changed.editor_id = revision.editor_id
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
),

events AS (
    SELECT
        editor_id,
        rev_id,
        page_id,
        position,
        saved_at AS first_at,
        saved_at,
        1 AS edits,
        reverts,
        0 AS undone
    FROM own_edits
    WHERE saved_at >= since
    UNION ALL
    -- One row stands for all of an editor's edits before the change.
    SELECT
        editor_id,
        NULL AS rev_id,
        NULL AS page_id,
        NULL AS position,
        min(saved_at) AS first_at,
        max(saved_at) AS saved_at,
        cast(count(*) AS integer) AS edits,
        cast(sum(reverts) AS integer) AS reverts,
        0 AS undone
    FROM own_edits
    WHERE saved_at < since
    GROUP BY editor_id
    UNION ALL
    -- An edit enters its author's record as undone at the time of its first revert by someone else.
    SELECT
        edit.editor_id,
        NULL AS rev_id,
        NULL AS page_id,
        NULL AS position,
        NULL AS first_at,
        min(revert.saved_at) AS saved_at,
        0 AS edits,
        0 AS reverts,
        1 AS undone
    FROM store.reverts AS undoing
    INNER JOIN store.edits AS edit ON undoing.undone_id = edit.rev_id
    INNER JOIN changed_editors AS changed ON edit.editor_id = changed.editor_id
    INNER JOIN store.revisions AS revert ON undoing.rev_id = revert.rev_id
    WHERE edit.editor_id <> revert.editor_id
    GROUP BY edit.rev_id, edit.editor_id
),

by_editor AS (
    SELECT
        rev_id,
        page_id,
        position,
        coalesce(sum(edits) OVER earlier, 0) AS edits,
        date_part('epoch', saved_at - min(first_at) OVER earlier) AS age,
        date_part('epoch', saved_at - max(saved_at) FILTER (WHERE edits > 0) OVER earlier) AS pause,
        coalesce(sum(reverts) OVER earlier, 0) AS reverts,
        sum(undone) OVER earlier AS undone,
        date_part('epoch', saved_at - max(saved_at) FILTER (WHERE undone > 0) OVER earlier) AS undone_pause
    FROM events
    WINDOW earlier AS (
        PARTITION BY editor_id ORDER BY saved_at, rev_id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
    )
)

SELECT * FROM by_editor
WHERE rev_id IS NOT NULL
UNION ALL
SELECT
    edit.rev_id,
    edit.page_id,
    edit.position,
    NULL AS edits,
    NULL AS age,
    NULL AS pause,
    NULL AS reverts,
    NULL AS undone,
    NULL AS undone_pause
FROM changed_revisions AS revision
INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
WHERE revision.editor_id IS NULL;
