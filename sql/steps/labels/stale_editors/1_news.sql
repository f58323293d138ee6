-- A digest of what others have done about each editor. These things are few beside the edits, and are all read.
CREATE TEMPORARY TABLE news ON COMMIT DROP AS
WITH heeded AS MATERIALIZED (
    SELECT revert.* FROM (
        SELECT DISTINCT fate.revert_id FROM store.fates AS fate
        WHERE fate.valid_until IS NULL AND fate.is_rejected
    ) AS standing
    CROSS JOIN
        LATERAL (
            SELECT one.* FROM store.heeded_reverts AS one
            WHERE one.rev_id = standing.revert_id
            LIMIT 1  -- noqa: AM09
        ) AS revert
),

items AS (
    SELECT
        edit.editor_id,
        hash_record_extended(row(fate.rev_id, fate.revert_id, fate.is_rejected, named.rev_id, named.cause), 1) AS digest
    FROM store.fates AS fate
    INNER JOIN store.edits AS edit ON fate.rev_id = edit.rev_id
    LEFT JOIN heeded AS named ON fate.revert_id = named.rev_id
    WHERE fate.valid_until IS NULL
    UNION ALL
    SELECT
        editor_id,
        hash_record_extended(row(rev_id, cause), 2) AS digest
    FROM store.deleted_edits
    UNION ALL
    SELECT
        coalesce(decision.editor_id, edit.editor_id) AS editor_id,
        hash_record_extended(row(decision.rev_id, decision.label), 3) AS digest
    FROM store.decisions AS decision
    LEFT JOIN store.edits AS edit ON decision.rev_id = edit.rev_id
    WHERE decision.undone_at IS NULL
    UNION ALL
    SELECT
        target_id AS editor_id,
        hash_record_extended(row(logged_at, action, cause), 4) AS digest
    FROM store.blocks
    UNION ALL
    SELECT
        editor_id,
        5 AS digest
    FROM store.known_bots
)

SELECT
    editor_id,
    bit_xor(digest) AS digest
FROM items
GROUP BY editor_id;

ANALYZE news;
