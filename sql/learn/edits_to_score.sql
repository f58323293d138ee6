-- After take.sql: the edits concerned that the model :model_id has not scored as they are now, in batches.
WITH concerned AS (
    SELECT revision.rev_id FROM changed_pages AS page
    INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id AND page.since <= revision.saved_at
    UNION
    SELECT revision.rev_id FROM taken_changes AS changed
    INNER JOIN store.revisions AS revision
        ON changed.editor_id = revision.editor_id AND changed.since <= revision.saved_at
),

lacking AS (
    SELECT
        edit.rev_id,
        row_number() OVER (ORDER BY edit.rev_id) / :batch_size AS batch
    FROM concerned
    INNER JOIN store.edit_records AS edit ON concerned.rev_id = edit.rev_id
    LEFT JOIN store.edit_scores AS held ON edit.rev_id = held.rev_id AND held.model_id = :model_id
    WHERE edit.digest IS DISTINCT FROM held.digest
)

SELECT array_agg(rev_id) AS rev_ids
FROM lacking
GROUP BY batch;
