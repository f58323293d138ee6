-- A dump of the log lacks the page's id, which the API may bring later.
WITH merged AS (
    INSERT INTO store.deletions AS held (title, logged_at, action, log_id, page_id, deleter_id, reason)
    SELECT DISTINCT ON (staged.title, staged.logged_at, staged.action, staged.log_id)
        staged.title,
        staged.logged_at,
        staged.action,
        staged.log_id,
        staged.page_id,
        staged.deleter_id,
        staged.reason
    FROM staged_deletions AS staged
    ORDER BY staged.title, staged.logged_at, staged.action, staged.log_id, staged.page_id, staged.reason
    ON CONFLICT (title, logged_at, action, log_id) DO UPDATE
        SET page_id = excluded.page_id WHERE held.page_id IS NULL AND excluded.page_id IS NOT NULL
    RETURNING title, page_id
)

SELECT page.page_id FROM merged
INNER JOIN store.pages AS page ON merged.title = page.title
UNION
SELECT page.page_id FROM merged
INNER JOIN store.pages AS page ON merged.page_id = page.page_id;
