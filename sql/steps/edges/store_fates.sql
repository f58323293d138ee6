-- After fates/: close and open the rows that differ, and tell the ballots from when each page has changed.
WITH closed AS (
    UPDATE store.fates AS held
    SET valid_until = :version
    FROM changed_pages AS page
    WHERE
        held.page_id = page.page_id AND held.valid_until IS NULL
        AND NOT EXISTS (
            SELECT 1 FROM current_fates AS fate
            WHERE
                fate.rev_id = held.rev_id AND fate.page_id = held.page_id AND fate.is_rejected = held.is_rejected
                AND fate.revert_id IS NOT DISTINCT FROM held.revert_id
        )
    RETURNING held.rev_id
),

opened AS (
    INSERT INTO store.fates (valid_from, rev_id, revert_id, is_rejected, page_id)
    SELECT
        :version AS valid_from,
        fate.rev_id,
        fate.revert_id,
        fate.is_rejected,
        fate.page_id
    FROM current_fates AS fate
    WHERE
        NOT EXISTS (
            SELECT 1 FROM store.fates AS held
            WHERE
                held.rev_id = fate.rev_id AND held.valid_until IS NULL AND held.is_rejected = fate.is_rejected
                AND held.revert_id IS NOT DISTINCT FROM fate.revert_id AND held.page_id = fate.page_id
        )
    RETURNING rev_id
),

changes AS (
    SELECT
        page_id,
        since
    FROM changed_pages
    UNION ALL
    SELECT
        page_id,
        saved_at AS since
    FROM store.revisions
    WHERE rev_id IN (
        SELECT closed.rev_id FROM closed
        UNION ALL
        SELECT opened.rev_id FROM opened
    )
)

INSERT INTO store.history_changes (reader, page_ids, times)
SELECT
    :reader AS reader,
    array_agg(page_id) AS page_ids,
    array_agg(since) AS times
FROM changes
GROUP BY page_id / 100000;
