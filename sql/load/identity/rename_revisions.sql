-- From the editor :old_id to :new_id: the revisions :rev_ids, or for NULL all up to :until.
UPDATE store.revisions SET editor_id = :new_id
WHERE editor_id = :old_id AND coalesce(rev_id = any(cast(:rev_ids AS bigint[])), saved_at <= :until)
RETURNING page_id, saved_at;
