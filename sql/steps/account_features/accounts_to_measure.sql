-- Accounts that lack the features of :family, in batches of about :batch_size edits.
WITH lacking AS (
    SELECT
        account.editor_id,
        sum(account.edits) OVER (ORDER BY account.editor_id) / :batch_size AS batch
    FROM store.early_accounts AS account
    LEFT JOIN store.account_features AS held ON account.editor_id = held.editor_id AND held.family = :family
    WHERE held.editor_id IS NULL
)

SELECT array_agg(editor_id) AS editor_ids
FROM lacking
GROUP BY batch;
