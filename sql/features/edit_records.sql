-- Each scorable edit with the editor's and the page's record before it. Every window ends before the current row.
CREATE TEMPORARY TABLE current_records ON COMMIT DROP AS
WITH edits AS MATERIALIZED (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.editor_id,
        edit.position,
        edit.previous_id,
        revision.is_minor,
        cast(date_part('epoch', revision.saved_at) AS bigint) AS second,
        edit.restored_id IS NOT NULL AS is_revert,
        editor.kind IN ('ip', 'temporary') AS is_anonymous,
        revision.text_run_id IS NOT NULL AS has_text,
        edit.is_attributable AND NOT edit.is_unchanged AS is_own_change,
        hashtext(coalesce(revision.comment, E'\n')) AS comment_hash
    FROM store.edits AS edit
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
),

-- An edit enters its author's record as undone at the time of its first revert by someone else.
events AS (
    SELECT
        editor_id,
        second,
        rev_id,
        cast(is_revert AS integer) AS reverts,
        0 AS undone
    FROM edits
    UNION ALL
    SELECT
        edit.editor_id,
        cast(date_part('epoch', min(revert.saved_at)) AS bigint) AS second,
        NULL AS rev_id,
        0 AS reverts,
        1 AS undone
    FROM store.reverts AS undoing
    INNER JOIN store.edits AS edit ON undoing.undone_id = edit.rev_id
    INNER JOIN store.revisions AS revert ON undoing.rev_id = revert.rev_id
    WHERE edit.editor_id <> revert.editor_id
    GROUP BY edit.rev_id, edit.editor_id
),

by_editor AS (
    SELECT
        rev_id,
        count(rev_id) OVER earlier AS edits,
        second - min(second) OVER earlier AS age,
        second - max(second) FILTER (WHERE rev_id IS NOT NULL) OVER earlier AS pause,
        coalesce(sum(reverts) OVER earlier, 0) AS reverts,
        sum(undone) OVER earlier AS undone
    FROM events
    WHERE editor_id IS NOT NULL
    WINDOW earlier AS (PARTITION BY editor_id ORDER BY second, rev_id ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
),

by_page AS (
    SELECT
        edits.*,
        row_number() OVER (PARTITION BY edits.page_id, edits.editor_id ORDER BY edits.position) - 1 AS own_edits,
        edits.second - lag(edits.second) OVER page AS pause,
        count(*) FILTER (WHERE edits.is_revert) OVER (page ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING) AS recent_reverts,
        edits.editor_id = lag(edits.editor_id) OVER page AS follows_own,
        lag(edits.is_anonymous) OVER page AS follows_anonymous,
        lag(edits.is_revert) OVER page AS follows_revert,
        lag(edits.has_text, 1, TRUE) OVER page AS follows_text
    FROM edits
    WINDOW page AS (PARTITION BY page_id ORDER BY position)
),

records AS (
    SELECT
        edit.rev_id,
        -- In the order of RECORD in wikivandal/features/edit_context.py.
        cast(ARRAY[
            page.namespace,
            cast(edit.is_minor AS integer),
            cast(edit.is_revert AS integer),
            by_editor.edits,
            by_editor.age,
            by_editor.pause,
            CASE WHEN edit.editor_id IS NOT NULL THEN edit.own_edits END,
            by_editor.reverts,
            100 * by_editor.undone / nullif(by_editor.edits, 0),
            edit.position - 1,
            edit.pause,
            edit.recent_reverts,
            cast(edit.follows_own AS integer),
            cast(edit.follows_anonymous AS integer),
            cast(edit.follows_revert AS integer)
        ] AS integer[]) AS record,
        ARRAY[edit.editor_id, edit.previous_id, edit.comment_hash, hashtext(page.title)] AS other_inputs
    FROM by_page AS edit
    INNER JOIN store.pages AS page ON edit.page_id = page.page_id
    LEFT JOIN by_editor ON edit.rev_id = by_editor.rev_id
    WHERE edit.is_own_change AND edit.has_text AND edit.follows_text
)

SELECT
    rev_id,
    hash_array_extended(record, hash_array_extended(other_inputs, 0)) AS digest,
    record
FROM records;

ANALYZE current_records;

WITH unscorable AS (
    DELETE FROM store.edit_records AS held
    WHERE
        NOT EXISTS (
            SELECT 1 FROM current_records AS edit
            WHERE edit.rev_id = held.rev_id
        )
    RETURNING held.rev_id
),

dropped_changes AS (
    DELETE FROM store.edit_changes
    WHERE rev_id IN (SELECT unscorable.rev_id FROM unscorable)
)

DELETE FROM store.edit_scores
WHERE rev_id IN (SELECT unscorable.rev_id FROM unscorable);

INSERT INTO store.edit_records (rev_id, digest, record)
SELECT
    edit.rev_id,
    edit.digest,
    edit.record
FROM current_records AS edit
LEFT JOIN store.edit_records AS held ON edit.rev_id = held.rev_id
WHERE edit.digest IS DISTINCT FROM held.digest
ON CONFLICT (rev_id) DO UPDATE SET digest = excluded.digest, record = excluded.record;
