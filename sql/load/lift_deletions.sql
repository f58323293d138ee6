-- The revisions :rev_ids are back on the wiki, so a copy of them may be kept again.
WITH lifted AS (
    DELETE FROM store.redactions
    WHERE rev_id = any(cast(:rev_ids AS bigint[])) AND is_deletion
    RETURNING rev_id
)

UPDATE store.revisions SET text_hidden = FALSE, comment = ''
WHERE rev_id IN (SELECT lifted.rev_id FROM lifted);
