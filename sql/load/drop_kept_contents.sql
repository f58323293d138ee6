-- What was kept of the deleted revisions :rev_ids, of which more is now hidden. Returns where they were.
DELETE FROM store.edit_contents AS content
USING store.revisions AS revision
WHERE content.rev_id = any(cast(:rev_ids AS bigint[])) AND content.rev_id = revision.rev_id AND revision.text_hidden
RETURNING revision.rev_id, revision.page_id, revision.saved_at, revision.editor_id;
