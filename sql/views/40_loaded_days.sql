CREATE OR REPLACE VIEW analytics.loaded_days AS
WITH crawled AS (
    SELECT
        range_agg(tstzrange(run.since, run.until)) AS windows,
        min(coalesce(run.since, (SELECT min(first.saved_at) FROM store.revisions AS first))) AS since,
        max(run.until) AS until
    FROM store.runs AS run
    WHERE run.step = 'crawl wiki' AND run.finished_at IS NOT NULL AND run.error IS NULL
)

SELECT
    cast(days.midnight AT TIME ZONE 'UTC' AS date) AS day,
    tstzrange(days.midnight, days.midnight + interval '24 hours') <@ crawled.windows AS is_loaded,
    (
        SELECT count(*) FROM store.revisions AS revision
        WHERE revision.saved_at >= days.midnight AND revision.saved_at < days.midnight + interval '24 hours'
    ) AS revisions
FROM crawled
CROSS JOIN
    generate_series(
        date_trunc('day', crawled.since, 'UTC'), crawled.until - interval '1 second', interval '24 hours'
    ) AS days (midnight);

COMMENT ON VIEW analytics.loaded_days IS 'Each day from the first to the last that a whole-wiki crawl has touched.';
COMMENT ON COLUMN analytics.loaded_days.day IS 'The day, in UTC.';
COMMENT ON COLUMN analytics.loaded_days.is_loaded IS 'Successful crawls of the whole wiki cover all of it.';
COMMENT ON COLUMN analytics.loaded_days.revisions IS 'Stored revisions of that day, from any source.';
