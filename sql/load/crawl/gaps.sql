-- The times from :since to :until that no successful crawl of the whole wiki covers. NULL is an open start.
SELECT
    lower(gaps.gap) AS since,
    upper(gaps.gap) AS until
FROM unnest(
    tstzmultirange(tstzrange(cast(:since AS timestamptz), cast(:until AS timestamptz))) - (
        SELECT coalesce(range_agg(tstzrange(run.since, run.until)), '{}') FROM store.runs AS run
        WHERE run.step = 'crawl wiki' AND run.finished_at IS NOT NULL AND run.error IS NULL
    )
) AS gaps (gap);
