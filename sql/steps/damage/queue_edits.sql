-- Newcomers' edits that are worth a look join the queue: those among :rev_ids, or all if that is NULL.
WITH chosen AS (
    SELECT
        model.model_id,
        coalesce(used.review_threshold, model.threshold) AS threshold
    FROM store.classification_models AS used
    INNER JOIN store.models AS model ON used.model_id = model.model_id
    WHERE used.classification_id = :classification_id AND used.kind = 'edit'
),

-- Kept apart, or the planner would look for a witness after every edit of the wiki.
doubtful AS MATERIALIZED (
    SELECT scored.rev_id
    FROM store.edit_scores AS scored
    WHERE
        scored.model_id = (SELECT chosen.model_id FROM chosen)
        AND scored.score >= (SELECT chosen.threshold FROM chosen)
        AND (cast(:rev_ids AS bigint[]) IS NULL OR scored.rev_id = any(cast(:rev_ids AS bigint[])))
        AND NOT EXISTS (
            SELECT 1 FROM store.review_queue AS queued
            WHERE queued.rev_id = scored.rev_id
        )
        AND NOT EXISTS (
            SELECT 1 FROM store.fates AS fate
            WHERE fate.rev_id = scored.rev_id AND fate.valid_until IS NULL
        )
)

INSERT INTO store.review_queue (rev_id)
SELECT doubtful.rev_id FROM doubtful
WHERE (
    SELECT regular.editor_id IS NULL AND NOT store.is_seen_by_witness(edit.page_id, edit.position)
    FROM store.edits AS edit
    LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
    WHERE edit.rev_id = doubtful.rev_id
)
ORDER BY doubtful.rev_id
ON CONFLICT DO NOTHING;
