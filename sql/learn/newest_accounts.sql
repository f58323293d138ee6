-- The newest labelled accounts, for the model that looks for :positive. Each gives a few examples.
SELECT
    account.editor_id,
    labelled.label = :positive AS label,
    labelled.rule = 'decision' AS is_decided,
    account.first_at AS time,
    date_part('epoch', labelled.blocked_at) AS blocked_seconds
FROM store.account_labels AS labelled
INNER JOIN store.early_accounts AS account ON labelled.editor_id = account.editor_id
INNER JOIN store.editors AS editor ON labelled.editor_id = editor.editor_id
WHERE
    labelled.classification_id = :classification_id
    AND (:positive = 'spammer' OR editor.kind <> 'ip')
    -- People say "vandalism" of spam too, so one offence is an example against the other only by a decision.
    AND (labelled.label IN (:positive, 'benign') OR labelled.rule = 'decision')
    -- It is offenders whose texts get hidden, and a model would learn that gap instead of the offence.
    AND NOT EXISTS (
        SELECT 1 FROM store.first_edits AS edit
        INNER JOIN store.redactions AS hidden ON edit.rev_id = hidden.rev_id
        WHERE
            edit.editor_id = account.editor_id AND hidden.hides_text
            AND NOT (:positive = 'spammer' AND edit.content_digest IS NOT NULL)
    )
ORDER BY account.first_at DESC, account.editor_id ASC
LIMIT :most / 3;
