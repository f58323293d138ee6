-- Every account and address, with what the wiki made of its first edits.
SELECT
    account.editor_id,
    editor.name AS editor,
    editor.kind = 'ip' AS is_address,
    account.first_at AS time,
    labelled.label AS own_label,
    regular.editor_id IS NULL AND 2 * count(*) FILTER (WHERE undone.is_rejected) > count(*) AS is_rejected,
    bool_or(edit.domains <> '{}') AS has_links,
    bool_or(edit.content_digest IS NOT NULL) AS has_content
FROM store.early_accounts AS account
INNER JOIN store.editors AS editor ON account.editor_id = editor.editor_id
INNER JOIN store.first_edits AS edit ON account.editor_id = edit.editor_id
LEFT JOIN store.undone_edits AS undone ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
LEFT JOIN store.regulars AS regular ON account.editor_id = regular.editor_id
LEFT JOIN store.account_labels AS labelled
    ON account.editor_id = labelled.editor_id AND labelled.classification_id = :classification_id
GROUP BY account.editor_id, editor.editor_id, labelled.label, regular.editor_id
ORDER BY account.editor_id;
