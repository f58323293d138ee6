-- The survival rules: an edit is judged by its fate.
WITH stretches AS (
    SELECT
        edit.page_id,
        edit.position,
        edit.editor_id,
        -- Without a hash, a revert cannot be told from any other edit.
        undone.rev_id IS NULL AND revision.sha1 IS NOT NULL AS stands,
        -- An edit may have been reverted in a part that is not loaded, so no vote crosses such a gap.
        count(*) FILTER (WHERE NOT edit.is_attributable) OVER (
            PARTITION BY edit.page_id ORDER BY edit.position
        ) AS stretch
    FROM store.edits AS edit
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.undone_edits AS undone
        ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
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

-- A turn is a run of standing edits by one editor.
turns AS (
    SELECT
        page_id,
        position,
        stretch,
        editor_id,
        lead(number, 1, standing_edits + 1) OVER (PARTITION BY page_id ORDER BY position) - number AS edits
    FROM standing
    WHERE starts_turn
),

followed AS (
    SELECT
        editor_id,
        edits,
        array_agg(editor_id) OVER (
            PARTITION BY page_id, stretch ORDER BY position
            ROWS BETWEEN 1 FOLLOWING AND :turns_ahead FOLLOWING
        ) AS later_editors
    FROM turns
),

ballots AS (
    SELECT
        witness.editor_id AS source_id,
        followed.editor_id AS target_id,
        followed.edits AS ballots_for,
        0 AS ballots_against
    FROM followed
    CROSS JOIN
        LATERAL (
            SELECT later.editor_id
            FROM unnest(followed.later_editors) WITH ORDINALITY AS later (editor_id, place)
            WHERE
                later.editor_id <> followed.editor_id
                AND later.place = array_position(followed.later_editors, later.editor_id)
            ORDER BY later.place
            LIMIT :witnesses
        ) AS witness
    UNION ALL
    SELECT
        revert.editor_id AS source_id,
        edit.editor_id AS target_id,
        0 AS ballots_for,
        1 AS ballots_against
    FROM store.undone_edits AS undone
    INNER JOIN store.edits AS edit ON undone.rev_id = edit.rev_id
    INNER JOIN store.edits AS revert ON undone.revert_id = revert.rev_id
    WHERE undone.classification_id = :classification_id AND undone.is_rejected
    UNION ALL
    SELECT
        source_id,
        target_id,
        cast(sign > 0 AS integer) AS ballots_for,
        cast(sign < 0 AS integer) AS ballots_against
    FROM store.standing_ballots
)

INSERT INTO store.signed_edges (classification_id, sign, target_id, source_id, ballots_for, ballots_against)
SELECT
    :classification_id AS classification_id,
    sign(sum(ballots_for - ballots_against)) AS sign,
    target_id,
    source_id,
    sum(ballots_for) AS ballots_for,
    sum(ballots_against) AS ballots_against
FROM ballots
GROUP BY target_id, source_id
HAVING sum(ballots_for - ballots_against) <> 0
ORDER BY target_id, source_id;
