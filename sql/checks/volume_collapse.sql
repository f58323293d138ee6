-- Small wikis have silent days, so this needs a week of days with 50 revisions or more as its norm.
WITH latest AS (
    SELECT
        day,
        revisions
    FROM analytics.loaded_days
    WHERE is_loaded
    ORDER BY day DESC
    LIMIT 1
),

usual AS (
    SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY earlier.revisions) AS revisions
    FROM analytics.loaded_days AS earlier
    INNER JOIN latest ON earlier.day BETWEEN latest.day - 14 AND latest.day - 1
    WHERE earlier.is_loaded
    HAVING count(*) >= 7
)

SELECT
    FALSE AS is_fatal,
    format(
        '%s has %s revisions, where a usual day has %s. Check that the wiki was up and readable, and load it again.',
        to_char(latest.day, 'YYYY-MM-DD'), latest.revisions, usual.revisions
    ) AS problem
FROM latest
CROSS JOIN usual
WHERE usual.revisions >= 50 AND latest.revisions < usual.revisions / 10.0;
