-- Which likely vandal edits has nobody reverted?
SELECT
    page_title,
    editor,
    score,
    reasons,
    diff_url
FROM analytics.edit_scores
WHERE score > 0.5 AND NOT is_reverted AND decision IS NULL
ORDER BY score DESC
LIMIT 20;
