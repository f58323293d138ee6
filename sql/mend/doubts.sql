-- Rises whenever a patroller dismisses a case, spares a domain or takes a decision back. Any decision may leave out a
-- page, which matters unless the plan is :only_confirmed.
SELECT
    count(undone_at) + count(*) FILTER (WHERE label = 'benign' OR NOT :only_confirmed)
    + (SELECT count(*) FROM store.spared) AS doubts
FROM store.decisions;
