-- A deletion takes the page's other edits with it.
INSERT INTO current_fates (page_id, rev_id, is_rejected)
SELECT
    deleted.page_id,
    deleted.rev_id,
    deleted.is_rejected
FROM changed_pages AS page
INNER JOIN store.deleted_revisions AS deleted ON page.page_id = deleted.page_id
LEFT JOIN fallen ON deleted.rev_id = fallen.rev_id
WHERE fallen.rev_id IS NULL;

ANALYZE current_fates;
