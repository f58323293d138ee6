-- All that the edit model reads of the edits :rev_ids.
SELECT
    revision.rev_id,
    editor.name AS editor,
    page.title,
    coalesce(revision.comment, redaction.kept_comment) AS comment,
    revision.saved_at,
    scorable.digest,
    scorable.record,
    change.values,
    change.added,
    change.removed,
    change.deed
FROM store.edit_records AS scorable
INNER JOIN store.edit_changes AS change ON scorable.rev_id = change.rev_id
INNER JOIN store.revisions AS revision ON scorable.rev_id = revision.rev_id
INNER JOIN store.pages AS page ON revision.page_id = page.page_id
LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
LEFT JOIN store.redactions AS redaction ON revision.rev_id = redaction.rev_id
WHERE scorable.rev_id = any(cast(:rev_ids AS bigint[]))
ORDER BY revision.rev_id;
