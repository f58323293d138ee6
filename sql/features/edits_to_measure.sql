-- Scorable edits that have not been compared with the revision now before them, in runs along each page.
WITH lacking AS (
    SELECT
        edit.rev_id,
        row_number() OVER (ORDER BY edit.page_id, edit.position) / :batch_size AS batch
    FROM store.edit_records AS scorable
    INNER JOIN store.edits AS edit ON scorable.rev_id = edit.rev_id
    LEFT JOIN store.edit_changes AS held ON edit.rev_id = held.rev_id
    WHERE held.previous_id IS DISTINCT FROM coalesce(edit.previous_id, 0)
)

SELECT array_agg(rev_id) AS rev_ids
FROM lacking
GROUP BY batch;
