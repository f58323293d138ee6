-- What was kept of the deleted revisions :rev_ids, of which more is now hidden. Returns where they were.
WITH dropped AS (
    DELETE FROM store.edit_contents AS content
    USING store.revisions AS revision
    WHERE content.rev_id = any(cast(:rev_ids AS bigint[])) AND content.rev_id = revision.rev_id AND revision.text_hidden
    RETURNING content.rev_id
)

UPDATE store.revisions SET sha1 = NULL
WHERE
    rev_id = any(cast(:rev_ids AS bigint[])) AND text_hidden
    AND (sha1 IS NOT NULL OR rev_id IN (SELECT dropped.rev_id FROM dropped))
RETURNING rev_id, page_id, saved_at, editor_id;
