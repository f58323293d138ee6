-- Among :rev_ids, the edits that can be scored and that the model :model_id has not.
SELECT edit.rev_id
FROM store.scorable_edits AS edit
LEFT JOIN store.edit_scores AS held ON edit.rev_id = held.rev_id AND held.model_id = :model_id
WHERE edit.rev_id = any(cast(:rev_ids AS bigint[])) AND held.rev_id IS NULL
ORDER BY edit.rev_id;
