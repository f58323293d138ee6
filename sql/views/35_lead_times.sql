CREATE OR REPLACE VIEW analytics.lead_times AS
SELECT
    editor.name AS editor,
    flag.verdict,
    flag.flagged_at,
    flag.history_until,
    block.logged_at AS blocked_at,
    block.logged_at - flag.flagged_at AS lead_time,
    block.logged_at - flag.history_until AS lead_time_in_history
FROM store.first_flags AS flag
INNER JOIN store.editors AS editor ON flag.editor_id = editor.editor_id
LEFT JOIN LATERAL (
    SELECT blocks.logged_at
    FROM store.blocks
    WHERE blocks.target_id = flag.editor_id AND blocks.cause IN ('vandalism', 'spam') AND blocks.action <> 'unblock'
    -- An address may be blocked many times, years apart.
    ORDER BY abs(date_part('epoch', blocks.logged_at - flag.history_until))
    LIMIT 1
) AS block ON TRUE;

COMMENT ON VIEW analytics.lead_times IS 'When each editor was first flagged, beside the block for vandalism or spam.';
COMMENT ON COLUMN analytics.lead_times.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.lead_times.verdict IS 'The first flag: vandal or spammer.';
COMMENT ON COLUMN analytics.lead_times.flagged_at IS 'When it was published.';
COMMENT ON COLUMN analytics.lead_times.history_until IS 'Time of the newest revision that was loaded then.';
COMMENT ON COLUMN analytics.lead_times.blocked_at IS 'The block nearest to that time, if any.';
COMMENT ON COLUMN analytics.lead_times.lead_time IS
'How long before the block the flag was published; negative if after.';
COMMENT ON COLUMN analytics.lead_times.lead_time_in_history IS
'The same from history_until, for histories that are replayed night by night.';
