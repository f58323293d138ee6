CREATE TEMPORARY TABLE current_ballots ON COMMIT DROP AS
WITH stretches AS MATERIALIZED (
    SELECT
        edit.page_id,
        edit.position,
        edit.editor_id,
        -- Without a hash, a revert cannot be told from any other edit.
        fate.rev_id IS NULL AND revision.sha1 IS NOT NULL AS stands,
        CASE WHEN fate.is_rejected THEN fate.revert_id END AS rejection_id,
        -- An edit may have been reverted in a part that is not loaded, so no vote crosses such a gap.
        count(*) FILTER (WHERE NOT edit.is_attributable) OVER (
            PARTITION BY edit.page_id ORDER BY edit.position
        ) AS stretch
    FROM recounted_pages AS page
    INNER JOIN store.edits AS edit ON page.page_id = edit.page_id AND page.position <= edit.position
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.fates AS fate ON edit.rev_id = fate.rev_id AND fate.valid_until IS NULL
),

standing AS (
    SELECT
        page_id,
        position,
        stretch,
        editor_id,
        row_number() OVER page AS number,
        count(*) OVER (PARTITION BY page_id) AS standing_edits,
        coalesce(editor_id <> lag(editor_id) OVER page OR stretch <> lag(stretch) OVER page, TRUE) AS starts_turn
    FROM stretches
    WHERE stands AND editor_id IS NOT NULL
    WINDOW page AS (PARTITION BY page_id ORDER BY position)
),

turns AS (
    SELECT
        page_id,
        position,
        editor_id,
        lead(number, 1, standing_edits + 1) OVER (PARTITION BY page_id ORDER BY position) - number AS edits,
        array_agg(editor_id) OVER (
            PARTITION BY page_id, stretch ORDER BY position
            ROWS BETWEEN 1 FOLLOWING AND :turns_ahead FOLLOWING
        ) AS later_editors
    FROM standing
    WHERE starts_turn
)

SELECT
    turn.page_id,
    turn.position,
    cast(turn.edits AS integer) AS ballots,
    turn.editor_id AS target_id,
    array(
        SELECT later.editor_id
        FROM unnest(turn.later_editors) WITH ORDINALITY AS later (editor_id, place)
        WHERE later.editor_id <> turn.editor_id AND later.place = array_position(turn.later_editors, later.editor_id)
        ORDER BY later.place
        LIMIT :witnesses
    ) AS source_ids
FROM turns AS turn
UNION ALL
SELECT
    edit.page_id,
    edit.position,
    -1 AS ballots,
    edit.editor_id AS target_id,
    ARRAY[revert.editor_id] AS source_ids
FROM stretches AS edit
INNER JOIN store.edits AS revert ON edit.rejection_id = revert.rev_id;

ANALYZE current_ballots;
