-- Suspect edits that stand, and whose page has changed since they were checked. A page stays in one batch.
WITH unchecked AS MATERIALIZED (
    SELECT candidate.rev_id
    FROM store.suspect_candidates AS candidate
    WHERE candidate.classification_id = :classification_id
    EXCEPT
    SELECT held.rev_id FROM store.survivals AS held
    WHERE held.checked_with IS NOT NULL
    EXCEPT
    SELECT undone.rev_id FROM store.undone_edits AS undone
    WHERE undone.classification_id = :classification_id AND undone.revert_id IS NOT NULL AND undone.rev_id NOT IN (
        SELECT held.rev_id FROM store.survivals AS held
        WHERE held.stands
    )
),

batched AS (
    SELECT
        unchecked.rev_id,
        dense_rank() OVER (ORDER BY revision.page_id) / :batch_size AS batch
    FROM unchecked
    INNER JOIN store.revisions AS revision ON unchecked.rev_id = revision.rev_id
    WHERE revision.text_run_id IS NOT NULL AND (
        SELECT weighed.is_suspect FROM store.weighed_edits AS weighed
        WHERE weighed.classification_id = :classification_id AND weighed.rev_id = unchecked.rev_id
    )
)

SELECT array_agg(rev_id) AS rev_ids
FROM batched
GROUP BY batch;
