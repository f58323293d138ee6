SELECT
    revision.rev_id,
    revision.editor,
    revision.saved_at,
    revision.comment,
    revision.diff_url,
    scored.score,
    scored.reasons AS figures,
    edit.position = 1 AND edit.is_attributable AS made_page,
    CASE WHEN edit.is_unchanged THEN store.title_before(edit.rev_id) END AS old_title
FROM analytics.revisions AS revision
INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
LEFT JOIN store.current_models AS model ON model.kind = 'edit'
LEFT JOIN store.edit_scores AS scored ON revision.rev_id = scored.rev_id AND model.model_id = scored.model_id
WHERE revision.rev_id = any(cast(:rev_ids AS bigint[]));
