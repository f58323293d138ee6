-- Among :rev_ids, the edits that can be scored and that the model :model_id has not. A late one also changes the
-- records of whoever edited its page, or was reverted there, afterwards. Those of the last week are returned too.
WITH unscored AS (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.saved_at
    FROM store.scorable_edits AS edit
    LEFT JOIN store.edit_scores AS held ON edit.rev_id = held.rev_id AND held.model_id = :model_id
    WHERE edit.rev_id = any(cast(:rev_ids AS bigint[])) AND held.rev_id IS NULL
),

later AS (
    SELECT
        revision.rev_id,
        revision.page_id,
        revision.editor_id,
        revision.saved_at
    FROM (
        SELECT
            unscored.page_id,
            greatest(
                min(unscored.saved_at), (SELECT max(newest.saved_at) - interval '7 days' FROM store.revisions AS newest)
            ) AS since
        FROM unscored
        GROUP BY unscored.page_id
    ) AS page
    INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id AND page.since <= revision.saved_at
)

SELECT
    unscored.rev_id,
    unscored.page_id,
    revision.editor_id,
    unscored.saved_at,
    TRUE AS is_unscored
FROM unscored
INNER JOIN store.revisions AS revision ON unscored.rev_id = revision.rev_id
UNION ALL
SELECT
    later.*,
    FALSE AS is_unscored
FROM later
UNION ALL
SELECT
    later.rev_id,
    later.page_id,
    undoing.author_id,
    undoing.saved_at,
    FALSE AS is_unscored
FROM later
INNER JOIN store.reverts AS undoing ON later.rev_id = undoing.rev_id AND undoing.author_id IS NOT NULL
ORDER BY saved_at DESC;
