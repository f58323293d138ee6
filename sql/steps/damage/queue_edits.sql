-- Newcomers' edits that are worth a look join the queue: those among :rev_ids, or all if that is NULL.
INSERT INTO store.review_queue (rev_id)
SELECT scored.rev_id
FROM store.classification_models AS chosen
INNER JOIN store.models AS model ON chosen.model_id = model.model_id
INNER JOIN store.edit_scores AS scored
    ON chosen.model_id = scored.model_id AND scored.score >= coalesce(chosen.review_threshold, model.threshold)
INNER JOIN store.edits AS edit ON scored.rev_id = edit.rev_id
LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
WHERE
    chosen.classification_id = :classification_id AND chosen.kind = 'edit'
    AND (cast(:rev_ids AS bigint[]) IS NULL OR scored.rev_id = any(cast(:rev_ids AS bigint[])))
    AND regular.editor_id IS NULL
    AND NOT EXISTS (
        SELECT 1 FROM store.review_queue AS queued
        WHERE queued.rev_id = scored.rev_id
    )
    AND NOT store.is_seen_by_witness(edit.page_id, edit.position)
ORDER BY scored.rev_id
ON CONFLICT DO NOTHING;
