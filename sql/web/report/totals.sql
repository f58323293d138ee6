-- The period runs from :since to :until; NULL leaves an end open.
SELECT
    count(*) AS edits,
    count(DISTINCT editor_id) AS editors,
    count(DISTINCT page_id) AS pages,
    min(saved_at) AS first_at,
    max(saved_at) AS last_at
FROM store.revisions
WHERE (:since IS NULL OR saved_at >= :since) AND (:until IS NULL OR saved_at < :until);
