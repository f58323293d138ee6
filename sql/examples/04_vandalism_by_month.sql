-- Is the share of rejected edits rising?
SELECT
    to_char(day, 'YYYY-MM') AS month,
    sum(edits) AS edits,
    round(100.0 * sum(rejected_edits) / nullif(sum(edits), 0), 1) AS percent_rejected
FROM analytics.daily_figures
GROUP BY month
ORDER BY month;
