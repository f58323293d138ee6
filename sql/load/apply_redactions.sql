-- Blanks the hidden parts of the revisions :rev_ids, and returns where they were.
WITH due AS (
    SELECT
        revision.*,
        redaction.hides_text,
        redaction.hides_editor,
        redaction.hides_comment,
        redaction.is_deletion
    FROM store.redactions AS redaction
    INNER JOIN store.revisions AS revision ON redaction.rev_id = revision.rev_id
    WHERE
        redaction.rev_id = any(cast(:rev_ids AS bigint[]))
        AND (
            (redaction.hides_text AND NOT revision.text_hidden)
            OR (redaction.hides_editor AND revision.editor_id IS NOT NULL)
            OR (redaction.hides_comment AND revision.comment IS NOT NULL)
        )
),

-- Without it, a model would learn that edits without a summary get deleted.
kept AS (
    UPDATE store.redactions AS redaction SET kept_comment = due.comment
    FROM due
    WHERE redaction.rev_id = due.rev_id AND due.is_deletion AND due.comment IS NOT NULL
)

UPDATE store.revisions AS held
SET
    text_hidden = due.text_hidden OR due.hides_text,
    text_run_id = CASE WHEN NOT due.hides_text THEN due.text_run_id END,
    text_offset = CASE WHEN NOT due.hides_text THEN due.text_offset END,
    size = CASE WHEN NOT due.hides_text THEN due.size END,
    -- On a deleted page, the hashes still tell who only reverted.
    sha1 = CASE WHEN NOT due.hides_text OR due.is_deletion THEN due.sha1 END,
    editor_id = CASE WHEN NOT due.hides_editor THEN due.editor_id END,
    comment = CASE WHEN NOT due.hides_comment THEN due.comment END
FROM due
WHERE held.rev_id = due.rev_id
RETURNING
    due.rev_id,
    due.page_id,
    due.saved_at,
    due.editor_id,
    due.text_offset,
    due.size,
    CASE WHEN due.hides_text THEN due.text_run_id END AS erased_run_id;
