-- What makes up the records of the editors :editor_ids from the matching :times on, in order. Each editor's events
-- start at the last earlier edit that has a record. :rev_ids are edits whose authors are hidden.
WITH starts AS MATERIALIZED (
    SELECT
        wanted.editor_id,
        coalesce(kept.saved_at, '-infinity') AS saved_at,
        coalesce(kept.rev_id, 0) AS rev_id
    FROM unnest(cast(:editor_ids AS bigint[]), cast(:times AS timestamptz[])) AS wanted (editor_id, since)
    LEFT JOIN LATERAL (
        SELECT
            revision.saved_at,
            revision.rev_id
        FROM store.revisions AS revision
        INNER JOIN store.edit_records AS record ON revision.rev_id = record.rev_id
        WHERE revision.editor_id = wanted.editor_id AND revision.saved_at < wanted.since AND record.edits IS NOT NULL
        ORDER BY revision.saved_at DESC, revision.rev_id DESC
        LIMIT 1
    ) AS kept ON TRUE
),

events AS (
    SELECT
        starts.editor_id,
        revision.saved_at,
        revision.rev_id,
        revision.rev_id = starts.rev_id AS is_start
    FROM starts
    INNER JOIN store.revisions AS revision
        ON starts.editor_id = revision.editor_id AND starts.saved_at <= revision.saved_at
    WHERE (starts.saved_at, starts.rev_id) <= (revision.saved_at, revision.rev_id)
    UNION ALL
    -- An edit enters its author's record as undone at the time of its first revert by someone else.
    SELECT
        starts.editor_id,
        undoing.saved_at,
        NULL AS rev_id,
        FALSE AS is_start
    FROM starts
    INNER JOIN store.reverts AS undoing ON starts.editor_id = undoing.author_id AND starts.saved_at <= undoing.saved_at
    WHERE
        NOT EXISTS (
            SELECT 1 FROM store.reverts AS earlier
            WHERE
                earlier.undone_id = undoing.undone_id AND earlier.author_id IS NOT NULL
                AND (earlier.saved_at, earlier.rev_id) < (undoing.saved_at, undoing.rev_id)
        )
    UNION ALL
    SELECT
        NULL AS editor_id,
        NULL AS saved_at,
        unnest(cast(:rev_ids AS bigint[])) AS rev_id,
        FALSE AS is_start
)

SELECT
    events.editor_id,
    cast(date_part('epoch', events.saved_at) AS bigint) AS time,
    events.rev_id,
    edit.restored_id IS NOT NULL AS is_revert,
    -- Of all else that its features read. NULL if it cannot be scored.
    CASE
        WHEN scorable.rev_id IS NOT NULL
            THEN hash_record_extended(row(
                edit.editor_id, edit.previous_id, edit.restored_id, edit.position, edit.own_edits, edit.revert_marks,
                editor.kind, scorable.comment, page.namespace, page.title, previous.editor_id,
                (SELECT naming.digest FROM store.naming_of(edit, scorable.comment) AS naming)  -- noqa: RF03
            ), 0)
    END AS other_inputs,
    held.digest,
    CASE
        WHEN events.is_start
            THEN ARRAY[held.edits, held.reverts, held.undone, held.first_at, held.last_at, held.undone_at]
    END AS kept
FROM events
LEFT JOIN store.edits AS edit ON events.rev_id = edit.rev_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
LEFT JOIN store.pages AS page ON edit.page_id = page.page_id
LEFT JOIN store.editors AS editor ON events.editor_id = editor.editor_id
LEFT JOIN store.scorable_edits AS scorable ON events.rev_id = scorable.rev_id
LEFT JOIN store.edit_records AS held ON events.rev_id = held.rev_id
WHERE events.rev_id IS NULL OR edit.rev_id IS NOT NULL
ORDER BY events.editor_id, events.saved_at, events.rev_id;
