-- The :most worst of the damaged pages, each with its worst edit. No editor fills the list alone.
WITH worst AS (
    SELECT DISTINCT ON (page_id)
        rev_id,
        editor_id,
        kind,
        score,
        excerpt,
        grounds
    FROM store.visible_damage
    WHERE decision IS DISTINCT FROM 'benign'
    ORDER BY page_id ASC, score DESC NULLS LAST, rev_id ASC
),

-- Reasons take long to put into words, so only these get any.
shown AS MATERIALIZED (
    SELECT
        worst.*,  -- noqa: AM04
        count(*) OVER () AS pages,
        count(*) FILTER (WHERE worst.kind = 'spam') OVER () AS spam_pages,
        row_number() OVER (PARTITION BY worst.editor_id ORDER BY worst.score DESC, worst.rev_id DESC) AS own_place
    FROM worst
    ORDER BY own_place ASC, worst.score DESC NULLS LAST, worst.rev_id DESC
    LIMIT :most
)

SELECT
    revision.page_title,
    revision.editor,
    revision.diff_url,
    shown.kind,
    shown.excerpt,
    shown.pages,
    shown.spam_pages,
    array_to_string(store.in_words(shown.grounds, shown.rev_id, shown.editor_id), ' ') AS reasons
FROM shown
INNER JOIN analytics.revisions AS revision ON shown.rev_id = revision.rev_id
ORDER BY shown.own_place ASC, shown.score DESC NULLS LAST, shown.rev_id DESC;
