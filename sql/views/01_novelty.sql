-- How many of an edit's hosts no earlier edit had linked to, and how much of what it wrote no regular had used by then.
CREATE OR REPLACE FUNCTION store.novelty(
    edit_id bigint, moment timestamptz, hosts text[], terms bigint[], link_terms bigint[], domains text[]
)
RETURNS TABLE (new_domains integer, foreign_words real, foreign_link_words real, foreign_domains real)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT
    CASE WHEN hosts <> '{}' THEN (
        SELECT cast(count(DISTINCT host) AS integer) FROM unnest(hosts) AS host
        WHERE NOT EXISTS (
            SELECT FROM store.domain_debuts AS debut
            WHERE debut.domain = host AND (debut.saved_at, debut.rev_id) < (moment, edit_id)
            OFFSET 0
        )
    ) ELSE 0 END,
    CASE WHEN vocabulary.is_known AND terms <> '{}' THEN cast((
        SELECT 1 - cast(count(*) FILTER (WHERE known.known_at < moment) AS numeric) / cardinality(terms)
        FROM store.known_terms AS known WHERE known.term = any(terms)
    ) AS real) END,
    CASE WHEN vocabulary.is_known AND link_terms <> '{}' THEN cast((
        SELECT 1 - cast(count(*) FILTER (WHERE known.known_at < moment) AS numeric) / cardinality(link_terms)
        FROM store.known_terms AS known WHERE known.term = any(link_terms)
    ) AS real) END,
    CASE WHEN vocabulary.is_known AND domains <> '{}' THEN cast((
        SELECT 1 - cast(count(*) FILTER (WHERE known.known_at < moment) AS numeric) / cardinality(domains)
        FROM store.known_terms AS known WHERE known.term = any(array(SELECT hashtextextended(unnest(domains), 0)))
    ) AS real) END
FROM (
    -- While the regulars have hardly written anything, everything is foreign.
    SELECT moment > (SELECT known_at FROM store.known_terms ORDER BY known_at LIMIT 1 OFFSET 300) AS is_known
) AS vocabulary
$$;
