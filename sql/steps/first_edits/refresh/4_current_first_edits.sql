CREATE TEMPORARY TABLE current_first_edits ON COMMIT DROP AS
WITH domain_debuts AS (
    SELECT DISTINCT ON (linked.domain) link.rev_id
    FROM store.edit_links AS link
    CROSS JOIN LATERAL unnest(link.domains) AS linked (domain)
    INNER JOIN store.revisions AS revision ON link.rev_id = revision.rev_id
    WHERE link.domains <> '{}'
    ORDER BY linked.domain, revision.saved_at, revision.rev_id
),

debut_counts AS (
    SELECT
        rev_id,
        count(*) AS domains
    FROM domain_debuts
    GROUP BY rev_id
),

undoings AS (
    SELECT
        early.rev_id,
        min(revert.saved_at) AS reverted_at,
        bool_or(revert.editor_id = :cluebot_id) AS by_cluebot
    FROM early
    INNER JOIN store.reverts AS undoing ON early.rev_id = undoing.undone_id
    INNER JOIN store.revisions AS revert ON undoing.rev_id = revert.rev_id
    WHERE early.editor_id <> revert.editor_id
    GROUP BY early.rev_id
),

described AS (
    SELECT
        early.*,
        coalesce(page.title, outline.title) AS title,
        coalesce(page.namespace, outline.namespace) AS namespace,
        CASE
            WHEN edit.is_attributable AND edit.previous_id IS NULL THEN revision.size
            WHEN edit.is_attributable THEN revision.size - previous.size
            ELSE outline.size_change
        END AS size_change,
        edit.is_attributable AND revision.text_run_id IS NOT NULL
        AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL) AS has_text,
        edit.rev_id IS NOT NULL AS is_loaded
    FROM early
    LEFT JOIN store.edits AS edit ON early.rev_id = edit.rev_id
    LEFT JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
    LEFT JOIN store.pages AS page ON edit.page_id = page.page_id
    LEFT JOIN store.contributions AS outline ON early.rev_id = outline.rev_id
    -- A revision without its page is left for the data checks to name.
    WHERE coalesce(page.page_id, outline.page_id) IS NOT NULL
)

SELECT
    described.editor_id,
    described.rev_id,
    described.saved_at,
    described.title,
    described.namespace,
    coalesce(described.size_change, content.size_change) AS size_change,
    CASE WHEN described.has_text THEN coalesce(link.domains, '{}') ELSE content.domains END AS domains,
    CASE WHEN described.has_text THEN cast(coalesce(debut_counts.domains, 0) AS integer) END AS new_domains,
    undoings.reverted_at,
    CASE WHEN described.is_loaded THEN coalesce(undoings.by_cluebot, FALSE) END AS by_cluebot,
    outside.score AS liftwing_score,
    content.digest AS content_digest,
    content.foreign_words,
    content.foreign_link_words,
    content.foreign_domains
FROM described
LEFT JOIN early_contents AS content ON described.rev_id = content.rev_id
LEFT JOIN store.edit_links AS link ON described.rev_id = link.rev_id
LEFT JOIN debut_counts ON described.rev_id = debut_counts.rev_id
LEFT JOIN undoings ON described.rev_id = undoings.rev_id
LEFT JOIN store.liftwing_scores AS outside ON described.rev_id = outside.rev_id;

ANALYZE current_first_edits;
