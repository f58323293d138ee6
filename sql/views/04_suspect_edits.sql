-- For reading all suspect edits at once.
CREATE OR REPLACE VIEW store.suspect_edits AS
SELECT
    candidates.classification_id,
    candidates.rev_id,
    edit.page_id,
    edit.position,
    edit.editor_id,
    edit.kind,
    edit.score,
    edit.is_by_offender,
    edit.decision,
    edit.own_score,
    edit.is_clear_case,
    edit.is_left_out,
    edit.grounds
FROM store.suspect_candidates AS candidates
INNER JOIN store.weighed_edits AS edit
    ON candidates.classification_id = edit.classification_id AND candidates.rev_id = edit.rev_id
WHERE edit.is_suspect;

COMMENT ON COLUMN store.suspect_edits.classification_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.rev_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.page_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.position IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.editor_id IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.kind IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.score IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.is_by_offender IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.decision IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.own_score IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.is_clear_case IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.is_left_out IS 'As in weighed_edits.';
COMMENT ON COLUMN store.suspect_edits.grounds IS 'As in weighed_edits.';
