-- How often did a flag come before the block, and by how long?
SELECT
    verdict,
    count(blocked_at) AS blocked,
    count(*) FILTER (WHERE lead_time > '0 days') AS flagged_first,
    percentile_disc(0.5) WITHIN GROUP (ORDER BY lead_time) FILTER (WHERE lead_time > '0 days') AS median_lead
FROM analytics.lead_times
GROUP BY verdict;
