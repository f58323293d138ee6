CREATE OR REPLACE VIEW analytics.added_contacts AS
SELECT
    content.rev_id,
    editor.name AS editor,
    coalesce(substring(given.contact FROM '^([a-z]+):'), 'domain') AS kind,
    regexp_replace(given.contact, '^[a-z]+:', '') AS value
FROM store.edit_contents AS content
INNER JOIN store.revisions AS revision ON content.rev_id = revision.rev_id
LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
CROSS JOIN LATERAL unnest(content.contacts) AS given (contact)
WHERE content.contacts <> '{}';

COMMENT ON VIEW analytics.added_contacts IS
'Where an edit sends its reader, other than by a plain link. Up to 30 an edit, from its text, title and user name.';
COMMENT ON COLUMN analytics.added_contacts.rev_id IS 'The edit. Its contacts outlive the deletion of its page.';
COMMENT ON COLUMN analytics.added_contacts.editor IS 'Its author.';
COMMENT ON COLUMN analytics.added_contacts.kind IS 'phone, handle, email, wallet or domain.';
COMMENT ON COLUMN analytics.added_contacts.value IS 'Without its disguise, such as +18775550163 or telegram:name.';
