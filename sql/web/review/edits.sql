-- The queue of edits that reach :score, or else are worth a look. A filter that is NULL lets all through.
SELECT
    edit.rev_id,
    edit.editor,
    edit.page_title,
    edit.saved_at,
    edit.score,
    edit.reasons,
    edit.is_reverted,
    edit.is_flagged,
    edit.decision
FROM analytics.edit_scores AS edit
WHERE
    edit.score >= coalesce(:score, (
        SELECT coalesce(model.review_threshold, model.threshold) FROM store.current_models AS model
        WHERE model.kind = 'edit'
    ))
    AND NOT edit.text_hidden
    AND (:kind IS NULL OR edit.editor_kind = :kind)
    AND (:is_decided IS NULL OR (edit.decision IS NOT NULL) = :is_decided)
    AND (:since IS NULL OR (edit.saved_at >= :since AND edit.saved_at < :until))
    AND (:page IS NULL OR edit.page_title = :page)
ORDER BY edit.saved_at DESC, edit.rev_id DESC
LIMIT :most OFFSET :skip;
