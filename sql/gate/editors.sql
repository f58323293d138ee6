-- Each editor as the wiki knows them today, and whether the gate would leave them alone.
SELECT
    editor.name,
    coalesce(decision.label, verdict.verdict, 'unknown') AS verdict,
    decision.label IS NULL AND coalesce(labelled.label = 'benign', FALSE) AS was_accepted,
    editor.editor_id IN (
        SELECT bot.editor_id FROM store.known_bots AS bot
        UNION
        SELECT administrator.editor_id FROM store.administrators AS administrator
        UNION
        SELECT account.editor_id FROM store.accounts AS account
        WHERE 'sysop' = any(account.groups)
    ) AS skips_gate
FROM store.editors AS editor
LEFT JOIN store.editor_verdicts AS verdict
    ON editor.editor_id = verdict.editor_id AND verdict.classification_id = (SELECT store.current_classification())
LEFT JOIN store.account_labels AS labelled
    ON editor.editor_id = labelled.editor_id AND labelled.classification_id = (SELECT store.current_classification())
LEFT JOIN store.decisions AS decision ON editor.editor_id = decision.editor_id AND decision.undone_at IS NULL;
