-- Keys rule out a revision stored twice. This finds what they cannot: two rows in one place, or for one name.
WITH doubled AS (
    SELECT format('place %s in the history of page %s', position, page_id) AS what
    FROM store.edits
    GROUP BY page_id, position
    HAVING count(*) > 1
    UNION ALL
    SELECT format('the editor %s', name) AS what
    FROM store.editors
    GROUP BY name
    HAVING count(*) > 1
)

SELECT
    TRUE AS is_fatal,
    format(
        'Duplicates: %s, such as %s. Restore a backup, or load into a new database.', count(*), min(what)
    ) AS problem
FROM doubled
HAVING count(*) > 0;
