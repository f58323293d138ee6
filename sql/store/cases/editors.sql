-- The editors :editor_ids, the most suspect first.
SELECT
    editor.editor_id,
    editor.name,
    editor.kind,
    coalesce(verdict.verdict, 'unknown') AS verdict,
    coalesce(verdict.edits, 0) AS edits,
    decision.label AS decision,
    decision.batch_id,
    regular.editor_id IS NULL AND (editor.kind <> 'ip' OR verdict.edits <= :policy_one_purpose_edits) IS NOT FALSE
        AS is_one_purpose
FROM unnest(cast(:editor_ids AS bigint[])) AS wanted (editor_id)
INNER JOIN store.editors AS editor ON wanted.editor_id = editor.editor_id
LEFT JOIN store.editor_verdicts AS verdict
    ON editor.editor_id = verdict.editor_id AND verdict.classification_id = (SELECT store.current_classification())
LEFT JOIN store.regulars AS regular ON editor.editor_id = regular.editor_id
LEFT JOIN store.decisions AS decision ON editor.editor_id = decision.editor_id AND decision.undone_at IS NULL
ORDER BY verdict.probability DESC NULLS LAST, editor.name ASC;
