-- The accounts that the model :model_id has not scored as they are now: first id, last id and count of each batch.
WITH lacking AS (
    SELECT
        account.editor_id,
        row_number() OVER (ORDER BY account.editor_id) / :batch_size AS batch
    FROM store.measured_accounts AS account
    INNER JOIN store.editors AS editor ON account.editor_id = editor.editor_id
    LEFT JOIN store.account_scores AS held ON account.editor_id = held.editor_id AND held.model_id = :model_id
    WHERE account.digest IS DISTINCT FROM held.digest AND (:with_addresses OR editor.kind <> 'ip')
)

SELECT ARRAY[min(editor_id), max(editor_id), count(*)] AS bounds
FROM lacking
GROUP BY batch;
