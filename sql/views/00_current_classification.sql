-- STABLE, so that a query sees one classification throughout, even while the next is being published.
CREATE OR REPLACE FUNCTION store.current_classification() RETURNS integer
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS 'SELECT max(classification_id) FROM store.classifications WHERE published_at IS NOT NULL';
