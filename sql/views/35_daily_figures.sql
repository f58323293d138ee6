CREATE OR REPLACE VIEW analytics.daily_figures AS
SELECT
    days.day,
    figures.edits,
    figures.editors,
    figures.rejected_edits,
    figures.flagged_edits,
    figures.median_time_to_revert
FROM (
    SELECT span.first_day + generate_series(0, span.last_day - span.first_day) AS day
    FROM (
        SELECT
            cast(min(saved_at) AT TIME ZONE 'UTC' AS date) AS first_day,
            cast(max(saved_at) AT TIME ZONE 'UTC' AS date) AS last_day
        FROM store.revisions
    ) AS span
) AS days
CROSS JOIN LATERAL (
    SELECT
        count(*) AS edits,
        count(DISTINCT edit.editor_id) AS editors,
        count(*) FILTER (WHERE edit.is_rejected) AS rejected_edits,
        sum(cast(edit.is_flagged AS integer)) AS flagged_edits,
        percentile_disc(0.5) WITHIN GROUP (ORDER BY edit.lasted) AS median_time_to_revert
    FROM store.edit_outcomes AS edit
    WHERE
        edit.saved_at >= cast(days.day AS timestamp) AT TIME ZONE 'UTC'
        AND edit.saved_at < cast(days.day + 1 AS timestamp) AT TIME ZONE 'UTC'
) AS figures;

COMMENT ON VIEW analytics.daily_figures IS 'One row for each day from the first loaded revision to the last.';
COMMENT ON COLUMN analytics.daily_figures.day IS 'The day, in UTC.';
COMMENT ON COLUMN analytics.daily_figures.edits IS 'Loaded revisions.';
COMMENT ON COLUMN analytics.daily_figures.editors IS 'Their distinct authors.';
COMMENT ON COLUMN analytics.daily_figures.rejected_edits IS 'Those that someone else reverted for good, or deleted.';
COMMENT ON COLUMN analytics.daily_figures.flagged_edits IS 'Those that the edit model flags; NULL if none is scored.';
COMMENT ON COLUMN analytics.daily_figures.median_time_to_revert IS 'How long the rejected ones stayed.';
