-- What those edits wrote, and how much of it the regulars had not used by then. A revert writes nothing.
CREATE TEMPORARY TABLE early_contents ON COMMIT DROP AS
WITH own AS (
    SELECT
        content.*,
        early.saved_at
    FROM early
    INNER JOIN store.edits AS edit ON early.rev_id = edit.rev_id
    INNER JOIN store.edit_contents AS content ON early.rev_id = content.rev_id
    LEFT JOIN store.edits AS second ON edit.page_id = second.page_id AND second.position = 2
    LEFT JOIN store.edit_links AS link ON early.rev_id = link.rev_id
    WHERE edit.restored_id IS NULL AND (
        content.previous_id >= 0
        -- A page without its past may be its last editor's work, unless it is woven into the wiki and hides nothing.
        OR (
            second.rev_id IS NULL
            AND (coalesce(cardinality(link.pages || link.categories), 0) <= 1 OR content.hiding IS NOT NULL)
        )
    )
),

shares AS (
    SELECT
        own.rev_id,
        avg(cast(known.term IS NULL AS integer)) FILTER (WHERE used.kind = 'word') AS words,
        avg(cast(known.term IS NULL AS integer)) FILTER (WHERE used.kind = 'link') AS link_words,
        avg(cast(known.term IS NULL AS integer)) FILTER (WHERE used.kind = 'domain') AS domains
    FROM own
    CROSS JOIN
        LATERAL (
            SELECT
                'word' AS kind,
                unnest(own.terms) AS term
            UNION ALL
            SELECT
                'link' AS kind,
                unnest(own.link_terms) AS term
            UNION ALL
            SELECT
                'domain' AS kind,
                hashtextextended(unnest(own.domains), 0) AS term
        ) AS used
    LEFT JOIN store.known_terms AS known ON used.term = known.term AND own.saved_at > known.known_at
    -- While the regulars have hardly written anything, everything is foreign.
    WHERE
        own.saved_at > (
            SELECT vocabulary.known_at FROM store.known_terms AS vocabulary
            ORDER BY vocabulary.known_at
            LIMIT 1 OFFSET 300
        )
    GROUP BY own.rev_id
)

SELECT
    own.rev_id,
    own.size_change,
    own.domains,
    hashtextextended(concat(own.previous_id, own.values, own.terms, own.link_terms, scorable.digest), 0) AS digest,
    cast(shares.words AS real) AS foreign_words,
    cast(shares.link_words AS real) AS foreign_link_words,
    cast(shares.domains AS real) AS foreign_domains
FROM own
LEFT JOIN shares ON own.rev_id = shares.rev_id
LEFT JOIN store.edit_records AS scorable ON own.rev_id = scorable.rev_id;

ANALYZE early_contents;
