CREATE OR REPLACE VIEW store.undone_edits AS
SELECT
    classification.classification_id,
    fate.rev_id,
    fate.revert_id,
    fate.is_rejected
FROM store.fates AS fate
INNER JOIN store.classifications AS classification
    ON
        fate.valid_from <= classification.network_version
        AND (fate.valid_until IS NULL OR fate.valid_until > classification.network_version);

COMMENT ON VIEW store.undone_edits IS 'The edits that do not stand, as each classification saw them.';
COMMENT ON COLUMN store.undone_edits.classification_id IS 'The classification.';
COMMENT ON COLUMN store.undone_edits.rev_id IS 'The edit.';
COMMENT ON COLUMN store.undone_edits.revert_id IS 'The first revert of it that stands, if any.';
COMMENT ON COLUMN store.undone_edits.is_rejected IS 'Whether that revert counts against the edit''s author.';
