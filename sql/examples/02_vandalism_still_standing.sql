-- Which likely spam and vandalism can readers still see?
SELECT
    page_title,
    kind,
    editor,
    excerpt,
    clean_rev_id,
    diff_url
FROM analytics.standing_damage
ORDER BY score DESC
LIMIT 20;
