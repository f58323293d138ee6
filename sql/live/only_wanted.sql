DELETE FROM stale_edits
WHERE rev_id <> all(cast(:rev_ids AS bigint[]));
