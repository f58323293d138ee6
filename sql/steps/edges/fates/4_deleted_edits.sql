-- A deletion takes the page's other edits with it.
INSERT INTO current_fates (page_id, rev_id, is_rejected)
SELECT
    edit.page_id,
    edit.rev_id,
    coalesce(edit.editor_id <> deleted.deleter_id, edit.editor_id IS NOT NULL) AND edit.restored_id IS NULL
        AS is_rejected
FROM changed_pages AS page
INNER JOIN store.deleted_pages AS deleted ON page.page_id = deleted.page_id
INNER JOIN store.edits AS edit ON page.page_id = edit.page_id
LEFT JOIN fallen ON edit.rev_id = fallen.rev_id
WHERE fallen.rev_id IS NULL;

ANALYZE current_fates;
