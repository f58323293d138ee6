CREATE OR REPLACE VIEW analytics.attacked_pages AS
SELECT
    page.title AS page_title,
    count(*) AS edits,
    count(*) FILTER (WHERE edit.is_rejected) AS rejected_edits,
    sum(cast(edit.is_flagged AS integer)) AS flagged_edits,
    count(DISTINCT edit.editor_id) FILTER (WHERE edit.is_rejected) AS rejected_editors,
    max(edit.saved_at) FILTER (WHERE edit.is_rejected OR edit.is_flagged) AS last_attack_at,
    percentile_disc(0.5) WITHIN GROUP (ORDER BY edit.lasted) AS median_time_to_revert
FROM store.edit_outcomes AS edit
INNER JOIN store.pages AS page ON edit.page_id = page.page_id
GROUP BY page.title, page.page_id
HAVING bool_or(edit.is_rejected OR edit.is_flagged);

COMMENT ON VIEW analytics.attacked_pages IS 'Pages with a rejected or flagged edit.';
COMMENT ON COLUMN analytics.attacked_pages.page_title IS 'The page, with its namespace.';
COMMENT ON COLUMN analytics.attacked_pages.edits IS 'Its loaded revisions.';
COMMENT ON COLUMN analytics.attacked_pages.rejected_edits IS 'Those that someone else reverted for good.';
COMMENT ON COLUMN analytics.attacked_pages.flagged_edits IS 'Those that the edit model flags; NULL if none is scored.';
COMMENT ON COLUMN analytics.attacked_pages.rejected_editors IS 'Distinct authors of the rejected ones.';
COMMENT ON COLUMN analytics.attacked_pages.last_attack_at IS 'Time of the newest rejected or flagged edit.';
COMMENT ON COLUMN analytics.attacked_pages.median_time_to_revert IS 'How long the rejected ones stayed.';
