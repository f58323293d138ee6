-- The first :most runs of ids from :low to :high that are neither checked nor stored. Each excludes its end.
WITH unchecked AS (
    SELECT unnest(int8multirange(int8range(:low, :high, '[]')) - ids) AS span FROM store.checked_ids
),

bounds AS (
    SELECT
        unchecked.span,
        held.rev_id
    FROM unchecked
    CROSS JOIN LATERAL (
        SELECT revision.rev_id FROM store.revisions AS revision
        WHERE revision.rev_id >= lower(unchecked.span) AND revision.rev_id < upper(unchecked.span)
        UNION ALL
        SELECT upper(unchecked.span) AS rev_id
    ) AS held
),

holes AS (
    SELECT
        coalesce(lag(rev_id) OVER (PARTITION BY span ORDER BY rev_id) + 1, lower(span)) AS first_id,
        rev_id AS end_id
    FROM bounds
)

SELECT
    first_id,
    end_id
FROM holes
WHERE first_id < end_id
ORDER BY first_id
LIMIT :most;
