CREATE OR REPLACE VIEW analytics.deletions AS
SELECT
    entry.title AS page_title,
    entry.logged_at,
    entry.action,
    entry.cause,
    entry.reason,
    administrator.name AS administrator
FROM store.deletions AS entry
LEFT JOIN store.administrators AS administrator ON entry.deleter_id = administrator.editor_id;

COMMENT ON VIEW analytics.deletions IS 'The deletion log, for whole pages.';
COMMENT ON COLUMN analytics.deletions.page_title IS 'The page''s title at the time.';
COMMENT ON COLUMN analytics.deletions.logged_at IS 'When it happened.';
COMMENT ON COLUMN analytics.deletions.action IS 'delete or restore.';
COMMENT ON COLUMN analytics.deletions.cause IS 'vandalism, spam or other, from the reason by the wiki''s profile.';
COMMENT ON COLUMN analytics.deletions.reason IS 'The administrator''s reason, less its quotation of the page.';
COMMENT ON COLUMN analytics.deletions.administrator IS 'Who did it; NULL if that is hidden, or was not loaded.';
