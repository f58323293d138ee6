-- The :most worst of the damaged pages, each with its worst edit. No editor fills the list alone.
WITH worst AS (
    SELECT DISTINCT ON (page_id) * FROM analytics.standing_damage
    ORDER BY page_id ASC, score DESC NULLS LAST, rev_id ASC
)

SELECT
    worst.*,  -- noqa: AM04
    count(*) OVER () AS pages,
    count(*) FILTER (WHERE worst.kind = 'spam') OVER () AS spam_pages
FROM worst
ORDER BY
    row_number() OVER (PARTITION BY worst.editor ORDER BY worst.score DESC, worst.rev_id DESC) ASC,
    worst.score DESC NULLS LAST,
    worst.rev_id DESC
LIMIT :most;
