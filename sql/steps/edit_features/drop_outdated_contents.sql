-- Contents of changed_pages that were measured against another revision than the one now before them.
-- Those of deleted pages stay, as nothing could replace them.
DELETE FROM store.edit_contents AS held
USING changed_pages AS page, store.revisions AS revision, store.edits AS edit
WHERE
    page.page_id = revision.page_id AND page.since <= revision.saved_at AND revision.text_run_id IS NOT NULL
    AND revision.rev_id = edit.rev_id AND edit.rev_id = held.rev_id
    AND held.previous_id IS DISTINCT FROM CASE
        WHEN edit.is_attributable AND (NOT edit.is_unchanged OR store.move_titles(revision.comment) IS NOT NULL)
            THEN coalesce(edit.previous_id, 0)
        WHEN edit.position = 1 THEN -1
    END;
