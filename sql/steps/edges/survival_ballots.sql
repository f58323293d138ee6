-- The survival rules: an edit is judged by its fate. Makes ballot_changes from changed_pages.
-- A turn is a run of standing edits by one editor. Its witnesses are among the next :turns_ahead turns,
-- so the count starts that many turns before the change.
CREATE TEMPORARY TABLE recounted_pages ON COMMIT DROP AS
SELECT
    page.page_id,
    coalesce((
        SELECT turn.position FROM store.edit_ballots AS turn
        WHERE
            turn.page_id = page.page_id AND turn.ballots > 0 AND turn.position <= (
                SELECT unchanged.position
                FROM store.revisions AS revision
                INNER JOIN store.edits AS unchanged ON revision.rev_id = unchanged.rev_id
                WHERE revision.page_id = page.page_id AND revision.saved_at < page.since
                ORDER BY revision.saved_at DESC, revision.rev_id DESC
                LIMIT 1
            )
        ORDER BY turn.position DESC
        LIMIT 1 OFFSET :turns_ahead - 1
    ), 1) AS position
FROM changed_pages AS page;

ANALYZE recounted_pages;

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

CREATE TEMPORARY TABLE withdrawn_ballots ON COMMIT DROP AS
WITH withdrawn AS (
    DELETE FROM store.edit_ballots AS held
    USING recounted_pages AS page
    WHERE
        held.page_id = page.page_id AND held.position >= page.position
        AND NOT EXISTS (
            SELECT 1 FROM current_ballots AS ballot
            WHERE
                (ballot.page_id, ballot.position, ballot.ballots, ballot.target_id, ballot.source_ids)
                = (held.page_id, held.position, held.ballots, held.target_id, held.source_ids)
        )
    RETURNING held.target_id, held.source_ids, held.ballots
),

-- Votes and barnstars are few, and are all counted again.
uncounted AS (
    DELETE FROM store.counted_ballots
    RETURNING target_id, ARRAY[source_id] AS source_ids, sign
)

SELECT * FROM withdrawn
UNION ALL
SELECT * FROM uncounted;

CREATE TEMPORARY TABLE ballot_changes ON COMMIT DROP AS
WITH added AS (
    INSERT INTO store.edit_ballots (page_id, position, ballots, target_id, source_ids)
    SELECT ballot.* FROM current_ballots AS ballot
    WHERE
        NOT EXISTS (
            SELECT 1 FROM store.edit_ballots AS held
            WHERE held.page_id = ballot.page_id AND held.position = ballot.position
        )
    ORDER BY ballot.page_id, ballot.position
    RETURNING target_id, source_ids, ballots
),

counted AS (
    INSERT INTO store.counted_ballots (source_id, target_id, sign)
    SELECT
        source_id,
        target_id,
        sign
    FROM store.standing_ballots
    RETURNING target_id, ARRAY[source_id] AS source_ids, sign
),

changes AS (
    SELECT
        *,
        1 AS direction
    FROM added
    UNION ALL
    SELECT
        *,
        1 AS direction
    FROM counted
    UNION ALL
    SELECT
        *,
        -1 AS direction
    FROM withdrawn_ballots
),

single AS (
    SELECT
        target_id,
        unnest(source_ids) AS source_id,
        direction * greatest(ballots, 0) AS ballots_for,
        direction * greatest(-ballots, 0) AS ballots_against
    FROM changes
)

SELECT
    target_id,
    source_id,
    cast(sum(ballots_for) AS integer) AS ballots_for,
    cast(sum(ballots_against) AS integer) AS ballots_against
FROM single
GROUP BY target_id, source_id
HAVING sum(ballots_for) <> 0 OR sum(ballots_against) <> 0;
