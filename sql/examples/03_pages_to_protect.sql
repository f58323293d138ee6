-- Which pages are attacked by the most people?
SELECT
    page_title,
    rejected_editors,
    rejected_edits,
    edits,
    median_time_to_revert
FROM analytics.attacked_pages
ORDER BY rejected_editors DESC
LIMIT 20;
