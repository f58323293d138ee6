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

-- The page's record looks 20 edits back.
CREATE TEMPORARY TABLE tail_starts ON COMMIT DROP AS
SELECT
    page_id,
    min(position) - 20 AS position
FROM stale_edits
GROUP BY page_id;

ANALYZE stale_edits, tail_starts;

CREATE TEMPORARY TABLE tails ON COMMIT DROP AS
SELECT
    edit.rev_id,
    edit.page_id,
    edit.editor_id,
    edit.position,
    edit.previous_id,
    revision.is_minor,
    revision.saved_at,
    edit.restored_id IS NOT NULL AS is_revert,
    editor.kind IN ('ip', 'temporary') AS is_anonymous,
    revision.text_run_id IS NOT NULL AS has_text,
    edit.is_attributable AND NOT edit.is_unchanged AS is_own_change,
    hashtext(coalesce(revision.comment, E'\n')) AS comment_hash
FROM tail_starts AS tail
INNER JOIN store.edits AS edit ON tail.page_id = edit.page_id AND tail.position <= edit.position
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.editors AS editor ON edit.editor_id = editor.editor_id;

CREATE TEMPORARY TABLE before_tails ON COMMIT DROP AS
SELECT
    edit.page_id,
    edit.editor_id,
    count(*) AS edits
FROM tail_starts AS tail
INNER JOIN store.edits AS edit ON tail.page_id = edit.page_id AND tail.position > edit.position
INNER JOIN changed_editors AS changed ON edit.editor_id = changed.editor_id
WHERE tail.position > 1
GROUP BY edit.page_id, edit.editor_id;

ANALYZE tails, before_tails;

CREATE TEMPORARY TABLE current_records ON COMMIT DROP AS
WITH by_page AS (
    SELECT
        tails.*,
        row_number() OVER (PARTITION BY tails.page_id, tails.editor_id ORDER BY tails.position) - 1 AS own_edits,
        date_part('epoch', tails.saved_at - lag(tails.saved_at) OVER page) AS pause,
        count(*) FILTER (WHERE tails.is_revert) OVER (page ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING) AS recent_reverts,
        tails.editor_id = lag(tails.editor_id) OVER page AS follows_own,
        lag(tails.is_anonymous) OVER page AS follows_anonymous,
        lag(tails.is_revert) OVER page AS follows_revert,
        lag(tails.has_text, 1, TRUE) OVER page AS follows_text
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
    LEFT JOIN before_tails AS earlier ON edit.page_id = earlier.page_id AND edit.editor_id = earlier.editor_id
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
    USING stale_edits AS stale
    WHERE
        held.rev_id = stale.rev_id
        AND NOT EXISTS (
            SELECT 1 FROM current_records AS edit
            WHERE edit.rev_id = stale.rev_id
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
ORDER BY edit.rev_id
ON CONFLICT (rev_id) DO UPDATE SET digest = excluded.digest, record = excluded.record;
