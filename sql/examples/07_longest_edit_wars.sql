-- Where do two editors keep reverting each other?
SELECT
    page_title,
    editor,
    opponent,
    reverts,
    ended_at - started_at AS duration
FROM analytics.edit_wars
ORDER BY reverts DESC
LIMIT 20;
