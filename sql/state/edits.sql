-- All that the edit model reads of the edits :rev_ids.
SELECT
    revision.rev_id,
    record.digest,
    change.values,
    change.added,
    change.removed,
    revision.editor_id,
    editor.name,
    editor.kind,
    coalesce(revision.comment, (
        SELECT redaction.kept_comment FROM store.redactions AS redaction
        WHERE redaction.rev_id = revision.rev_id
    )) AS comment,
    page.title,
    cast(date_part('epoch', revision.saved_at) AS bigint) AS time,
    page.namespace,
    revision.is_minor,
    edit.restored_id IS NOT NULL AS is_revert,
    record.edits,
    record.reverts,
    record.undone,
    record.first_at,
    record.last_at,
    record.undone_at,
    edit.position - 1 AS page_edits,
    edit.own_edits,
    edit.revert_marks,
    cast(date_part('epoch', previous.saved_at) AS bigint) AS page_last_at,
    previous.editor_id AS last_editor_id,
    last_editor.kind AS last_editor_kind
FROM unnest(cast(:rev_ids AS bigint[])) AS wanted (rev_id)
INNER JOIN store.edit_records AS record ON wanted.rev_id = record.rev_id
INNER JOIN store.edit_changes AS change ON wanted.rev_id = change.rev_id
INNER JOIN store.edits AS edit ON wanted.rev_id = edit.rev_id
INNER JOIN store.revisions AS revision ON wanted.rev_id = revision.rev_id
INNER JOIN store.pages AS page ON revision.page_id = page.page_id
LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
LEFT JOIN store.editors AS last_editor ON previous.editor_id = last_editor.editor_id
ORDER BY wanted.rev_id;
