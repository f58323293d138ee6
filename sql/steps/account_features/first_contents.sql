-- What the first edits of the accounts :editor_ids wrote.
SELECT
    edit.rev_id,
    content.values AS content,
    content.terms || content.link_terms AS terms,
    content.previous_id = -1 AS whole_page,
    edit.foreign_words,
    edit.foreign_link_words,
    edit.foreign_domains
FROM store.first_edits AS edit
INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
WHERE edit.editor_id = any(cast(:editor_ids AS bigint[])) AND edit.content_digest IS NOT NULL;
