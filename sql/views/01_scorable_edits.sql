-- A function, so that the planner prices the rare deleted edit as rare.
CREATE OR REPLACE FUNCTION store.has_kept_features(edit_id bigint, before_id bigint) RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = '' COST 1
AS $$
SELECT EXISTS (
    SELECT 1 FROM store.edit_changes AS change
    WHERE change.rev_id = edit_id AND change.previous_id = coalesce(before_id, 0)
) AND NOT EXISTS (
    SELECT 1 FROM store.redactions AS redaction
    WHERE redaction.rev_id IN (edit_id, before_id) AND redaction.hides_text AND NOT redaction.is_deletion
)
$$;

CREATE OR REPLACE VIEW store.scorable_edits AS
SELECT
    edit.rev_id,
    edit.restored_id,
    revision.saved_at,
    edit.page_id,
    edit.position,
    edit.previous_id,
    coalesce(revision.comment, (
        SELECT redaction.kept_comment FROM store.redactions AS redaction
        WHERE redaction.rev_id = edit.rev_id
    )) AS comment,
    revision.text_run_id IS NOT NULL AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL) AS has_texts
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
WHERE
    edit.is_attributable AND (NOT edit.is_unchanged OR store.move_titles(revision.comment) IS NOT NULL)
    AND (
        (revision.text_run_id IS NOT NULL AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL))
        -- Whatever the reason for the deletion: it may be learnt only later, and the texts cannot be measured again.
        OR (
            (revision.text_hidden OR previous.text_hidden) AND store.has_kept_features(edit.rev_id, edit.previous_id)
        )
    );

COMMENT ON COLUMN store.scorable_edits.rev_id IS
'An edit or a move whose two texts are known, or were measured before their page was deleted.';
COMMENT ON COLUMN store.scorable_edits.restored_id IS 'For a revert, the revision that it returns to.';
COMMENT ON COLUMN store.scorable_edits.saved_at IS 'When it was saved.';
COMMENT ON COLUMN store.scorable_edits.page_id IS 'The page.';
COMMENT ON COLUMN store.scorable_edits.position IS 'Place in the page''s history.';
COMMENT ON COLUMN store.scorable_edits.previous_id IS 'The revision before it; NULL for a new page.';
COMMENT ON COLUMN store.scorable_edits.comment IS 'Its summary, even after a deletion: for features, not for display.';
COMMENT ON COLUMN store.scorable_edits.has_texts IS 'False if its row in edit_changes cannot be measured again.';
