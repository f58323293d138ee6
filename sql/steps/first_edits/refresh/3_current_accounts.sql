-- An account's features are computed again when its digest changes. They also depend on the link graph as it was,
-- so the digest holds the number of earlier edits with links, which only a backfill changes.
CREATE TEMPORARY TABLE current_accounts ON COMMIT DROP AS
WITH accounts AS (
    SELECT
        edit.editor_id,
        count(*) AS edits,
        min(edit.saved_at) AS first_at,
        max(edit.saved_at) AS last_at,
        sum(hash_record_extended(edit, 0)) AS content
    FROM current_first_edits AS edit
    GROUP BY edit.editor_id
),

timeline AS (
    SELECT
        editor_id,
        last_at AS moment,
        0 AS links
    FROM accounts
    UNION ALL
    SELECT
        NULL AS editor_id,
        revision.saved_at AS moment,
        1 AS links
    FROM store.edit_links AS link
    INNER JOIN store.revisions AS revision ON link.rev_id = revision.rev_id
    WHERE revision.saved_at > (SELECT min(accounts.last_at) FROM accounts)
),

graph_sizes AS (
    SELECT
        timeline.editor_id,
        (SELECT count(*) FROM store.edit_links) - sum(timeline.links) OVER ()
        + sum(timeline.links) OVER (ORDER BY timeline.moment) AS links
    FROM timeline
)

SELECT
    accounts.editor_id,
    accounts.edits,
    accounts.first_at,
    accounts.last_at,
    hashtextextended(
        concat_ws(' ', accounts.content, CASE WHEN accounts.edits > 1 THEN graph_sizes.links END), :feature_version
    ) AS digest
FROM accounts
INNER JOIN graph_sizes ON accounts.editor_id = graph_sizes.editor_id;

ANALYZE current_accounts;
