-- The edits since :since that the last classification has not taken in.
SELECT revision.rev_id
FROM (
    SELECT
        noted.page_id,
        min(coalesce(noted.since, '-infinity')) AS since
    FROM store.history_changes AS note
    CROSS JOIN LATERAL unnest(note.page_ids, note.times) AS noted (page_id, since)
    WHERE note.reader = :reader
    GROUP BY noted.page_id
) AS page
INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id AND page.since <= revision.saved_at
WHERE revision.saved_at >= :since
ORDER BY revision.saved_at;
