CREATE OR REPLACE VIEW store.unreviewed_edits AS
SELECT queued.rev_id
FROM store.review_queue AS queued
INNER JOIN store.edits AS edit ON queued.rev_id = edit.rev_id
INNER JOIN store.revisions AS revision ON queued.rev_id = revision.rev_id
LEFT JOIN store.decisions AS on_edit ON queued.rev_id = on_edit.rev_id AND on_edit.undone_at IS NULL
LEFT JOIN store.decisions AS on_editor
    ON
        edit.editor_id = on_editor.editor_id AND on_editor.undone_at IS NULL
        AND (on_editor.label = 'benign' OR revision.saved_at > coalesce(on_editor.covers_after, '-infinity'))
WHERE
    on_edit.label IS NULL AND on_editor.label IS NULL AND NOT revision.text_hidden
    AND NOT EXISTS (
        SELECT 1 FROM store.reverts AS undoing
        WHERE undoing.undone_id = queued.rev_id
    )
    AND NOT EXISTS (
        SELECT 1 FROM store.fates AS fate
        WHERE fate.rev_id = queued.rev_id AND fate.valid_until IS NULL
    )
    AND NOT store.is_seen_by_witness(edit.page_id, edit.position);

COMMENT ON COLUMN store.unreviewed_edits.rev_id IS
'A queued edit that no patroller has decided on, nobody has reverted or deleted, and no regular has edited after.';
