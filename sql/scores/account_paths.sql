-- The titles and states of the accounts from :low to :high that the model :model_id has yet to score.
SELECT
    account.editor_id,
    account.digest,
    editor.name AS editor,
    pair.number,
    edit.title,
    pair.state
FROM store.early_accounts AS account
INNER JOIN store.editors AS editor ON account.editor_id = editor.editor_id
INNER JOIN store.edit_pairs AS pair ON account.editor_id = pair.editor_id
INNER JOIN store.first_edits AS edit ON pair.editor_id = edit.editor_id AND pair.rev_id = edit.rev_id
LEFT JOIN store.account_scores AS held ON account.editor_id = held.editor_id AND held.model_id = :model_id
WHERE account.editor_id BETWEEN :low AND :high AND account.digest IS DISTINCT FROM held.digest
ORDER BY account.editor_id, pair.number;
