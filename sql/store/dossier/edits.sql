SELECT
    revision.rev_id,
    revision.saved_at,
    revision.page_title,
    revision.comment,
    revision.is_reverted,
    revision.diff_url,
    scored.score,
    scored.reasons,
    scored.is_flagged,
    scored.decision,
    change.added,
    change.removed
FROM analytics.revisions AS revision
LEFT JOIN analytics.edit_scores AS scored ON revision.rev_id = scored.rev_id AND scored.editor = :editor
-- The words of a deleted edit are kept for the models alone.
LEFT JOIN store.edit_changes AS change
    ON revision.rev_id = change.rev_id AND change.deed IS NOT NULL AND NOT revision.text_hidden
WHERE revision.editor = :editor
ORDER BY scored.score DESC NULLS LAST, revision.is_reverted DESC, revision.saved_at DESC
LIMIT :most;
