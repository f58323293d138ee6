CREATE OR REPLACE VIEW analytics.runs AS
SELECT
    run_id,
    step,
    since,
    until,
    started_at,
    cast(extract(EPOCH FROM finished_at - started_at) AS double precision) AS seconds,
    CASE
        WHEN finished_at IS NULL THEN 'unfinished'
        WHEN is_skipped THEN 'skipped'
        WHEN error IS NULL THEN 'done'
        ELSE 'failed'
    END AS status,
    counts,
    error,
    failures
FROM store.runs;

COMMENT ON VIEW analytics.runs IS 'Every run of a step, from the command line or from Airflow.';
COMMENT ON COLUMN analytics.runs.run_id IS 'Rises with each start.';
COMMENT ON COLUMN analytics.runs.step IS 'What ran.';
COMMENT ON COLUMN analytics.runs.since IS 'Start of its window, if it had one.';
COMMENT ON COLUMN analytics.runs.until IS 'End of its window, which is excluded; for files, their newest revision.';
COMMENT ON COLUMN analytics.runs.started_at IS 'When it started.';
COMMENT ON COLUMN analytics.runs.seconds IS 'How long it took.';
COMMENT ON COLUMN analytics.runs.status IS 'done, skipped, failed, or unfinished: still running, or killed.';
COMMENT ON COLUMN analytics.runs.counts IS 'What it did, in numbers.';
COMMENT ON COLUMN analytics.runs.error IS 'Why it failed or was skipped.';
COMMENT ON COLUMN analytics.runs.failures IS 'Each file, page or revision that it could not load.';
