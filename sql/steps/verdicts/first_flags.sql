INSERT INTO store.first_flags (editor_id, verdict, flagged_at, history_until)
SELECT
    flagged.editor_id,
    flagged.verdict,
    now() AS flagged_at,
    (SELECT max(revisions.saved_at) FROM store.revisions) AS history_until
FROM store.editor_verdicts AS flagged
WHERE flagged.classification_id = store.current_classification() AND flagged.verdict IN ('vandal', 'spammer')
ON CONFLICT DO NOTHING;
