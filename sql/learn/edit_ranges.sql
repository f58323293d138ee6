-- The edits that the model :model_id has not scored as they are now: first id, last id and count of each batch.
WITH lacking AS (
    SELECT
        edit.rev_id,
        row_number() OVER (ORDER BY edit.rev_id) / :batch_size AS batch
    FROM store.edit_records AS edit
    LEFT JOIN store.edit_scores AS held ON edit.rev_id = held.rev_id AND held.model_id = :model_id
    WHERE edit.digest IS DISTINCT FROM held.digest
)

SELECT ARRAY[min(rev_id), max(rev_id), count(*)] AS bounds
FROM lacking
GROUP BY batch;
