CREATE OR REPLACE VIEW analytics.actions AS
SELECT
    logged.batch_id,
    logged.action,
    logged.target,
    logged.ordered_by,
    logged.done_at,
    logged.outcome,
    logged.undone_at,
    logged.undone_by,
    array(
        SELECT editor.name FROM store.editors AS editor
        WHERE editor.editor_id = any(logged.editor_ids)
        ORDER BY editor.name
    ) AS editors,
    logged.note,
    logged.action_id
FROM store.mend_actions AS logged;

COMMENT ON VIEW analytics.actions IS 'Everything that wikivandal did or tried to do to the wiki, on whose order.';
COMMENT ON COLUMN analytics.actions.batch_id IS 'The order. wikivandal mend --undo takes this number.';
COMMENT ON COLUMN analytics.actions.action IS 'delete, repair, move, block or blacklist.';
COMMENT ON COLUMN analytics.actions.target IS 'The page''s title, the user name or IP address, or the host.';
COMMENT ON COLUMN analytics.actions.ordered_by IS 'The patroller who gave the order.';
COMMENT ON COLUMN analytics.actions.done_at IS 'When the outcome became known.';
COMMENT ON COLUMN analytics.actions.outcome IS
'done; skipped if the wiki had changed; failed if it refused. NULL if the run was cut off, until the next one checks.';
COMMENT ON COLUMN analytics.actions.undone_at IS 'When it was undone; NULL while it holds.';
COMMENT ON COLUMN analytics.actions.undone_by IS 'Who undid it.';
COMMENT ON COLUMN analytics.actions.editors IS 'The offenders whose work it answers.';
COMMENT ON COLUMN analytics.actions.note IS 'Why it was skipped, failed, or could not be undone.';
COMMENT ON COLUMN analytics.actions.action_id IS 'Rises with each action.';
