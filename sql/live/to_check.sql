-- The suspect edits among :rev_ids, and what stood on their pages before.
SELECT suspect.rev_id FROM store.weighed_edits AS suspect
WHERE
    suspect.classification_id = (SELECT store.current_classification()) AND suspect.is_suspect
    AND suspect.rev_id = any(cast(:rev_ids AS bigint[]))
    AND NOT EXISTS (
        SELECT 1 FROM store.survivals AS held
        WHERE held.rev_id = suspect.rev_id
    )
UNION
SELECT held.rev_id FROM store.revisions AS revision
INNER JOIN store.survivals AS held ON revision.page_id = held.page_id
WHERE revision.rev_id = any(cast(:rev_ids AS bigint[])) AND held.stands AND held.checked_with IS NULL;
