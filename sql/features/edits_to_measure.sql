-- Scorable edits of changed_pages that were not compared with the revision now before them, in runs along each page.
WITH lacking AS (
    SELECT
        edit.rev_id,
        row_number() OVER (ORDER BY edit.page_id, edit.position) / :batch_size AS batch
    FROM changed_pages AS page
    INNER JOIN store.scorable_edits AS edit ON page.page_id = edit.page_id AND page.since <= edit.saved_at
    LEFT JOIN store.edit_changes AS held ON edit.rev_id = held.rev_id
    WHERE held.previous_id IS DISTINCT FROM coalesce(edit.previous_id, 0)
)

SELECT array_agg(rev_id) AS rev_ids
FROM lacking
GROUP BY batch;
