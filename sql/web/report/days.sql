SELECT
    day,
    edits,
    rejected_edits,
    flagged_edits
FROM analytics.daily_figures
WHERE
    (:since IS NULL OR day >= cast(:since AS date))
    AND (:until IS NULL OR day < cast(:until AS timestamptz))
ORDER BY day;
