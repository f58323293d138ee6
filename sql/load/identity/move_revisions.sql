-- From the page :old_id to :new_id: the revisions :rev_ids, or all for NULL.
UPDATE store.revisions SET page_id = :new_id
WHERE page_id = :old_id AND coalesce(rev_id = any(cast(:rev_ids AS bigint[])), TRUE);
