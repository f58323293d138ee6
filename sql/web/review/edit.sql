SELECT
    revision.rev_id,
    revision.editor,
    revision.saved_at,
    revision.page_title,
    revision.comment,
    revision.is_reverted,
    revision.diff_url,
    scored.score,
    scored.reasons,
    scored.is_flagged,
    decided.decision
FROM analytics.revisions AS revision
LEFT JOIN analytics.edit_scores AS scored ON revision.rev_id = scored.rev_id
LEFT JOIN analytics.decisions AS decided ON revision.rev_id = decided.rev_id AND decided.undone_at IS NULL
WHERE revision.rev_id = :rev_id;
