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
