-- Spammers by a patroller's word, the wiki's own labels, or the spam model's flag.
INSERT INTO store.suspects (classification_id, editor_id)
SELECT
    :classification_id AS classification_id,
    account.editor_id
FROM store.early_accounts AS account
INNER JOIN store.classification_models AS chosen
    ON chosen.classification_id = :classification_id AND chosen.kind = 'spam'
INNER JOIN store.models AS model ON chosen.model_id = model.model_id
LEFT JOIN store.account_scores AS scored ON account.editor_id = scored.editor_id AND model.model_id = scored.model_id
LEFT JOIN store.account_labels AS labelled
    ON account.editor_id = labelled.editor_id AND labelled.classification_id = :classification_id
LEFT JOIN store.known_bots AS bot ON account.editor_id = bot.editor_id
LEFT JOIN store.regulars AS regular ON account.editor_id = regular.editor_id
WHERE CASE
    WHEN labelled.rule = 'decision' THEN labelled.label = 'spammer'
    WHEN bot.editor_id IS NOT NULL THEN FALSE
    WHEN labelled.label = 'spammer' THEN TRUE
    -- It takes more to doubt a regular, and a name or a habit is not enough to doubt anyone.
    ELSE scored.score >= model.threshold AND (regular.editor_id IS NULL OR scored.score >= 0.9) AND EXISTS (
        SELECT 1 FROM store.first_edits AS edit
        WHERE edit.editor_id = account.editor_id AND edit.content_digest IS NOT NULL
    )
END;
