-- The titles, states and words of the accounts from :low to :high that the model :model_id has yet to score.
WITH lacking AS MATERIALIZED (
    SELECT
        account.editor_id,
        account.digest,
        editor.name
    FROM store.measured_accounts AS account
    INNER JOIN store.editors AS editor ON account.editor_id = editor.editor_id
    LEFT JOIN store.account_scores AS held
        ON account.editor_id = held.editor_id AND held.model_id = :model_id AND held.editor_id BETWEEN :low AND :high
    WHERE
        account.editor_id BETWEEN :low AND :high AND account.digest IS DISTINCT FROM held.digest
        AND (:with_addresses OR editor.kind <> 'ip')
)

SELECT
    account.editor_id,
    account.digest,
    account.name AS editor,
    path.number,
    path.title,
    path.state,
    path.terms
FROM lacking AS account
-- The planner cannot tell how few accounts lack a score. With its own order, this is run for each of them.
CROSS JOIN
    LATERAL (
        SELECT
            pair.number,
            edit.title,
            pair.state,
            content.terms || content.link_terms AS terms
        FROM store.edit_pairs AS pair
        INNER JOIN store.first_edits AS edit ON pair.editor_id = edit.editor_id AND pair.rev_id = edit.rev_id
        LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id AND edit.content_digest IS NOT NULL
        WHERE pair.editor_id = account.editor_id
        ORDER BY pair.number
    ) AS path
ORDER BY account.editor_id, path.number;
