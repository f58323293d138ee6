-- Suspect edits that stand, and whose page has changed since they were checked. A page stays in one batch.
WITH unchecked AS (
    SELECT
        suspect.rev_id,
        dense_rank() OVER (ORDER BY suspect.page_id) / :batch_size AS batch
    FROM store.suspect_edits AS suspect
    INNER JOIN store.revisions AS revision ON suspect.rev_id = revision.rev_id
    LEFT JOIN store.undone_edits AS undone
        ON suspect.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    LEFT JOIN store.survivals AS held ON suspect.rev_id = held.rev_id
    WHERE
        suspect.classification_id = :classification_id AND revision.text_run_id IS NOT NULL
        AND held.checked_with IS NULL AND (undone.revert_id IS NULL OR held.stands)
)

SELECT array_agg(rev_id) AS rev_ids
FROM unchecked
GROUP BY batch;
