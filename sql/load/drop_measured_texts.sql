-- These rows quote words of the pages :page_ids, some of whose texts have been hidden.
DELETE FROM store.edit_changes AS change
USING store.edits AS edit
WHERE change.rev_id = edit.rev_id AND edit.page_id = any(cast(:page_ids AS bigint[]));
