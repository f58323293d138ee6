-- The accounts whose first :first_edits edits may have changed. That includes all who made one after the oldest change,
-- since which domains and links were known by then may differ.
CREATE TEMPORARY TABLE stale_accounts ON COMMIT DROP AS
SELECT changed.editor_id
FROM changed_editors AS changed
LEFT JOIN store.early_accounts AS held ON changed.editor_id = held.editor_id
WHERE held.editor_id IS NULL OR held.edits < :first_edits OR changed.earliest_edit <= held.last_at
UNION
SELECT held.editor_id
FROM store.early_accounts AS held
WHERE held.last_at >= cast(:since AS timestamptz)
UNION
-- A page that is known by one revision counts for that revision's author, until it gets another.
SELECT edit.editor_id
FROM changed_pages AS page
INNER JOIN store.edits AS edit ON page.page_id = edit.page_id AND edit.position = 1
WHERE NOT edit.is_attributable AND edit.editor_id IS NOT NULL;

ANALYZE stale_accounts;
