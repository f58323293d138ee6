-- The accounts that the model :model_id has not scored as they are now, in batches of about :batch_size edits.
WITH lacking AS (
    SELECT
        account.editor_id,
        sum(account.edits) OVER (ORDER BY account.editor_id) / :batch_size AS batch
    FROM store.early_accounts AS account
    INNER JOIN store.editors AS editor ON account.editor_id = editor.editor_id
    LEFT JOIN store.account_scores AS held ON account.editor_id = held.editor_id AND held.model_id = :model_id
    WHERE account.digest IS DISTINCT FROM held.digest AND (:with_addresses OR editor.kind <> 'ip')
)

SELECT array_agg(editor_id) AS editor_ids
FROM lacking
GROUP BY batch;
