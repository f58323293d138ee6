-- The decision on the editor :editor_id or on the edit :rev_id.
-- With an editor's go those on their edits in the same batch.
WITH own AS (
    SELECT decision.* FROM store.decisions AS decision
    WHERE decision.undone_at IS NULL AND (decision.editor_id = :editor_id OR decision.rev_id = :rev_id)
)

UPDATE store.decisions AS held SET undone_by = :patroller, undone_at = clock_timestamp()
FROM own
WHERE
    held.undone_at IS NULL AND (held.decision_id = own.decision_id OR (held.batch_id = own.batch_id AND EXISTS (
        SELECT 1 FROM store.revisions AS revision
        WHERE revision.rev_id = held.rev_id AND revision.editor_id = own.editor_id  -- noqa: RF01
    )));
