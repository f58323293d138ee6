-- The contributors who became regulars at or after the oldest change, because their substantial edits were let stand.
DELETE FROM store.regulars
WHERE since >= cast(:since AS timestamptz);

WITH works AS MATERIALIZED (
    SELECT
        own.editor_id,
        own.since,
        (
            SELECT revision.saved_at FROM store.edits AS later
            INNER JOIN store.contributors AS other ON later.editor_id = other.editor_id
            INNER JOIN store.editors AS editor ON other.editor_id = editor.editor_id
            INNER JOIN store.revisions AS revision ON later.rev_id = revision.rev_id
            WHERE
                later.page_id = work.page_id AND later.position > work.position AND later.editor_id <> own.editor_id
                AND other.since <= revision.saved_at AND editor.name !~* :policy_bot_name
            ORDER BY later.position
            LIMIT 1
        ) AS seen_at,
        -- Where one person writes nearly alone, time has to do. Nothing changes between two revisions.
        (
            SELECT min(revision.saved_at) FROM store.revisions AS revision
            WHERE revision.saved_at >= work.saved_at + make_interval(days => :policy_unseen_days)
        ) AS aged_at,
        coalesce((
            SELECT min(undoing.saved_at) FROM store.reverts AS undoing
            WHERE undoing.undone_id = work.rev_id
        ), 'infinity') AS undone_at
    FROM store.contributors AS own
    CROSS JOIN
        LATERAL (
            SELECT early.* FROM store.works AS early
            WHERE early.editor_id = own.editor_id AND early.is_large AND NOT early.drops_link
            ORDER BY early.saved_at, early.rev_id
            LIMIT 4 * :policy_works_unseen
        ) AS work
    WHERE NOT EXISTS (
        SELECT 1 FROM store.regulars AS held
        WHERE held.editor_id = own.editor_id
    )
),

earned AS (
    SELECT
        editor_id,
        since,
        least(
            (array_agg(seen_at ORDER BY seen_at) FILTER (WHERE seen_at < undone_at))[:policy_works_seen],
            (array_agg(aged_at ORDER BY aged_at) FILTER (WHERE aged_at < undone_at))[:policy_works_unseen]
        ) AS earned_at
    FROM works
    GROUP BY editor_id, since
)

INSERT INTO store.regulars (editor_id, since)
SELECT
    editor_id,
    greatest(since, earned_at) AS since
FROM earned
WHERE earned_at IS NOT NULL;

ANALYZE store.regulars;
