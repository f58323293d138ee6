CREATE OR REPLACE VIEW analytics.reliable_editors AS
SELECT
    editor,
    editor_kind,
    is_bot,
    reputation,
    edits,
    last_edit_at
FROM analytics.editor_verdicts
WHERE network_class = 'reliable';

COMMENT ON VIEW analytics.reliable_editors IS 'The reliable core, which votes on the rest.';
COMMENT ON COLUMN analytics.reliable_editors.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.reliable_editors.editor_kind IS 'account, ip, temporary or imported.';
COMMENT ON COLUMN analytics.reliable_editors.is_bot IS 'Known to be a bot.';
COMMENT ON COLUMN analytics.reliable_editors.reputation IS 'Sum of all signs received.';
COMMENT ON COLUMN analytics.reliable_editors.edits IS 'Loaded edits.';
COMMENT ON COLUMN analytics.reliable_editors.last_edit_at IS 'Time of the newest loaded edit.';
