CREATE OR REPLACE VIEW analytics.followers AS
SELECT
    source,
    heard_until,
    greatest(0, date_part('epoch', clock_timestamp() - heard_until)) AS lag_seconds,
    swept_until,
    seen_at
FROM store.followers;

COMMENT ON VIEW analytics.followers IS 'How far `wikivandal follow` has got. It is empty if that has never run.';
COMMENT ON COLUMN analytics.followers.source IS 'recentchanges or stream.';
COMMENT ON COLUMN analytics.followers.heard_until IS 'Edits before this are loaded and scored.';
COMMENT ON COLUMN analytics.followers.lag_seconds IS 'How long ago that is. It grows while no follower runs.';
COMMENT ON COLUMN analytics.followers.swept_until IS 'Deletions, hiding, moves and blocks are known until then.';
COMMENT ON COLUMN analytics.followers.seen_at IS 'When a follower last reported.';
