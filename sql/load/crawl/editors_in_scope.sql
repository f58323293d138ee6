-- Who made :rev_ids or edited from :since to :until, on the pages :page_ids or, if that is NULL, anywhere.
SELECT
    editor.name,
    editor.kind,
    bool_or(undone.undone_id IS NOT NULL) AS was_reverted
FROM store.revisions AS revision
INNER JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
LEFT JOIN store.reverts AS undone ON revision.rev_id = undone.undone_id
WHERE
    (
        (revision.saved_at >= coalesce(cast(:since AS timestamptz), '-infinity') AND revision.saved_at < :until)
        OR revision.rev_id = any(cast(:rev_ids AS bigint[]))
    )
    AND (cast(:page_ids AS bigint[]) IS NULL OR revision.page_id = any(cast(:page_ids AS bigint[])))
GROUP BY editor.name, editor.kind
ORDER BY editor.name;
