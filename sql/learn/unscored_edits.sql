SELECT edit.rev_id
FROM store.edit_records AS edit
LEFT JOIN store.edit_scores AS held
    ON edit.rev_id = held.rev_id AND held.model_id = :model_id AND held.rev_id BETWEEN :low AND :high
WHERE edit.rev_id BETWEEN :low AND :high AND edit.digest IS DISTINCT FROM held.digest;
