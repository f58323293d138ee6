CREATE OR REPLACE VIEW store.scorable_edits AS
SELECT
    edit.rev_id,
    edit.restored_id,
    revision.saved_at,
    edit.page_id,
    edit.position,
    edit.previous_id
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
WHERE
    edit.is_attributable AND NOT edit.is_unchanged AND revision.text_run_id IS NOT NULL
    AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL);

COMMENT ON COLUMN store.scorable_edits.rev_id IS 'An edit whose two texts are known and differ.';
COMMENT ON COLUMN store.scorable_edits.restored_id IS 'For a revert, the revision that it returns to.';
COMMENT ON COLUMN store.scorable_edits.saved_at IS 'When it was saved.';
COMMENT ON COLUMN store.scorable_edits.page_id IS 'The page.';
COMMENT ON COLUMN store.scorable_edits.position IS 'Place in the page''s history.';
COMMENT ON COLUMN store.scorable_edits.previous_id IS 'The revision before it; NULL for a new page.';
