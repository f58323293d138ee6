-- A later copy of a revision may bring what the first one lacked: the text of a stub, or a parent id.
UPDATE store.revisions AS held
SET
    parent_id = staged.parent_id,
    text_run_id = staged.text_run_id,
    text_offset = staged.text_offset,
    size = staged.size,
    sha1 = staged.sha1,
    comment = staged.comment,
    is_wikitext = staged.is_wikitext
FROM staged_revisions AS staged
WHERE held.rev_id = staged.rev_id;
