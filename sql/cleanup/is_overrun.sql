SELECT coalesce(avg(cast(verdict = 'spammer' AS integer)) > 0.5, FALSE) AS is_overrun
FROM store.editor_verdicts
WHERE classification_id = (SELECT store.current_classification());
