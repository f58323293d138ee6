CREATE OR REPLACE VIEW store.scorable_edits AS
SELECT
    edit.rev_id,
    edit.restored_id,
    revision.saved_at
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
WHERE
    edit.is_attributable AND NOT edit.is_unchanged AND revision.text_run_id IS NOT NULL
    AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL);

COMMENT ON COLUMN store.scorable_edits.rev_id IS 'An edit whose two texts are known and differ.';
COMMENT ON COLUMN store.scorable_edits.restored_id IS 'For a revert, the revision that it returns to.';
COMMENT ON COLUMN store.scorable_edits.saved_at IS 'When it was saved.';
