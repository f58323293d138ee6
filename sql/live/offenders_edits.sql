-- The unchecked edits of those among :editor_ids who are flagged or decided on, and their confirmed edits.
SELECT revision.rev_id
FROM store.editor_verdicts AS verdict
INNER JOIN store.revisions AS revision ON verdict.editor_id = revision.editor_id
LEFT JOIN store.survivals AS held ON revision.rev_id = held.rev_id
LEFT JOIN store.fates AS fate ON revision.rev_id = fate.rev_id AND fate.valid_until IS NULL
LEFT JOIN store.decisions AS decision ON verdict.editor_id = decision.editor_id AND decision.undone_at IS NULL
WHERE
    verdict.classification_id = :classification_id AND verdict.editor_id = any(cast(:editor_ids AS bigint[]))
    AND (coalesce(decision.label, verdict.verdict) IN ('vandal', 'spammer') OR EXISTS (
        SELECT 1 FROM store.decisions AS on_edit
        WHERE on_edit.rev_id = revision.rev_id AND on_edit.undone_at IS NULL AND on_edit.label <> 'benign'
    ))
    AND held.rev_id IS NULL AND fate.revert_id IS NULL AND revision.text_run_id IS NOT NULL;
