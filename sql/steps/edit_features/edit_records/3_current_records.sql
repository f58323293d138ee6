CREATE TEMPORARY TABLE current_records ON COMMIT DROP AS
WITH by_page AS (
    SELECT
        tails.*,
        row_number() OVER (PARTITION BY tails.page_id, tails.editor_id ORDER BY tails.position) - 1 AS own_edits,
        date_part('epoch', tails.saved_at - lag(tails.saved_at) OVER page) AS pause,
        count(*) FILTER (WHERE tails.is_revert) OVER (page ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING) AS recent_reverts,
        tails.editor_id = lag(tails.editor_id) OVER page AS follows_own,
        lag(tails.is_anonymous) OVER page AS follows_anonymous,
        lag(tails.is_revert) OVER page AS follows_revert
    FROM tails
    WINDOW page AS (PARTITION BY page_id ORDER BY position)
),

records AS MATERIALIZED (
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
            CASE WHEN edit.editor_id IS NOT NULL THEN edit.own_edits + coalesce(earlier.edits, 0) END,
            by_editor.reverts,
            100 * by_editor.undone / nullif(by_editor.edits, 0),
            edit.position - 1,
            edit.pause,
            edit.recent_reverts,
            cast(edit.follows_own AS integer),
            cast(edit.follows_anonymous AS integer),
            cast(edit.follows_revert AS integer),
            CASE WHEN edit.editor_id IS NOT NULL THEN coalesce(by_editor.undone, 0) END,
            by_editor.undone_pause
        ] AS integer[]) AS record,
        ARRAY[edit.editor_id, edit.previous_id, edit.comment_hash, hashtext(page.title)] AS other_inputs
    FROM by_page AS edit
    INNER JOIN stale_edits AS by_editor ON edit.rev_id = by_editor.rev_id
    INNER JOIN store.pages AS page ON edit.page_id = page.page_id
    INNER JOIN store.scorable_edits AS scorable ON edit.rev_id = scorable.rev_id
    LEFT JOIN before_tails AS earlier ON edit.page_id = earlier.page_id AND edit.editor_id = earlier.editor_id
)

SELECT
    rev_id,
    hash_array_extended(record, hash_array_extended(other_inputs, 0)) AS digest,
    record
FROM records;

ANALYZE current_records;
