-- Where the texts before and after the edits :rev_ids lie. A page's first loaded revision has previous_id 0 if
-- it made the page, and else -1.
SELECT
    edit.rev_id,
    CASE WHEN edit.is_attributable THEN coalesce(edit.previous_id, 0) ELSE -1 END AS previous_id,
    revision.comment,
    previous.text_run_id AS old_run_id,
    previous.text_offset AS old_offset,
    previous.size AS old_size,
    revision.text_run_id,
    revision.text_offset,
    revision.size,
    editor.name,
    editor.kind,
    naming.chosen_title,
    naming.old_title,
    naming.digest
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
CROSS JOIN store.naming_of(edit, revision.comment) AS naming
LEFT JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
WHERE edit.rev_id = any(cast(:rev_ids AS bigint[])) AND (edit.is_attributable OR edit.position = 1)
ORDER BY edit.page_id, edit.position;
