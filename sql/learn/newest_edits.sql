-- The newest :most edits that can be scored.
SELECT edit.rev_id
FROM store.edit_records AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
ORDER BY revision.saved_at DESC, revision.rev_id DESC
LIMIT :most;
