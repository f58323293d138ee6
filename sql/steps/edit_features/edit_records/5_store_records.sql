INSERT INTO store.edit_records (rev_id, digest, record)
SELECT
    edit.rev_id,
    edit.digest,
    edit.record
FROM current_records AS edit
LEFT JOIN store.edit_records AS held ON edit.rev_id = held.rev_id
WHERE edit.digest IS DISTINCT FROM held.digest
ORDER BY edit.rev_id
ON CONFLICT (rev_id) DO UPDATE SET digest = excluded.digest, record = excluded.record;
