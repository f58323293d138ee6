-- Among :editor_ids, or among all editors for NULL.
INSERT INTO store.first_flags (editor_id, verdict, flagged_at, history_until)
SELECT
    flagged.editor_id,
    flagged.verdict,
    now() AS flagged_at,
    (SELECT max(revisions.saved_at) FROM store.revisions) AS history_until
FROM store.editor_verdicts AS flagged
WHERE
    flagged.classification_id = (SELECT store.current_classification()) AND flagged.verdict IN ('vandal', 'spammer')
    AND (:editor_ids IS NULL OR flagged.editor_id = any(cast(:editor_ids AS bigint[])))
ON CONFLICT DO NOTHING;
