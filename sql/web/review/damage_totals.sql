SELECT
    count(DISTINCT page_id) AS pages,
    count(DISTINCT page_id) FILTER (WHERE decision IS NOT NULL) AS confirmed
FROM store.visible_damage
WHERE decision IS DISTINCT FROM 'benign';
