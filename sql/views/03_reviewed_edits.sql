CREATE OR REPLACE VIEW store.reviewed_edits AS
SELECT
    edit.rev_id,
    witness.editor_id IS NULL AND (
        SELECT wiped.rev_id FROM store.wiped_edits AS wiped
        WHERE wiped.rev_id = edit.rev_id
    ) IS NOT NULL AS is_wiped,
    least(
        CASE WHEN witness.editor_id IS NOT NULL THEN greatest(revision.saved_at, witness.since) END,
        min(greatest(revision.saved_at, witness.since)) FILTER (WHERE witness.reads) OVER (
            PARTITION BY edit.page_id ORDER BY edit.position DESC
        )
    ) AS seen_at
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.witnesses AS witness ON edit.editor_id = witness.editor_id;

COMMENT ON COLUMN store.reviewed_edits.rev_id IS 'The edit.';
COMMENT ON COLUMN store.reviewed_edits.is_wiped IS 'Its author is no regular, and others soon removed its words.';
COMMENT ON COLUMN store.reviewed_edits.seen_at IS 'When a regular first wrote it or edited after it; NULL if none has.';
