-- Rises whenever a patroller dismisses a case or takes a decision back.
SELECT count(undone_at) + count(*) FILTER (WHERE label = 'benign') AS doubts
FROM store.decisions;
