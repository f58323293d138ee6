-- Only holes in the last loaded week count, or a backfill of some earlier month would block every night.
WITH recent AS (
    SELECT
        day,
        is_loaded
    FROM analytics.loaded_days
    WHERE day >= (
        SELECT max(newest.day) - 7 FROM analytics.loaded_days AS newest
        WHERE newest.is_loaded
    )
),

span AS (
    SELECT
        min(day) AS first_day,
        max(day) AS last_day
    FROM recent
    WHERE is_loaded
)

SELECT
    FALSE AS is_fatal,
    format(
        'Days are missing between loaded ones: %s. Backfill them, or reverts made on those days go unseen.',
        string_agg(to_char(recent.day, 'YYYY-MM-DD'), ', ' ORDER BY recent.day)
    ) AS problem
FROM recent
INNER JOIN span ON recent.day BETWEEN span.first_day AND span.last_day
WHERE NOT recent.is_loaded
HAVING count(*) > 0;
