SELECT
    scored.rev_id,
    scored.score,
    coalesce(scored.score >= model.threshold, FALSE) AS is_flagged
FROM store.edit_scores AS scored
INNER JOIN store.current_models AS model ON scored.model_id = model.model_id
INNER JOIN store.scorable_edits AS scorable ON scored.rev_id = scorable.rev_id
WHERE scored.rev_id = any(cast(:rev_ids AS bigint[]));
