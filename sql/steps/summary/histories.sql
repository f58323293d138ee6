-- How many pages are known by one revision that is not their first.
SELECT
    count(*) FILTER (WHERE pages.revisions = 1 AND NOT pages.has_start) AS without_history,
    count(*) FILTER (WHERE pages.revisions > 1) AS with_history
FROM (
    SELECT
        count(*) AS revisions,
        bool_or(is_attributable) AS has_start
    FROM store.edits
    GROUP BY page_id
) AS pages;
