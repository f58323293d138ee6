-- An editor's rows of store.first_edits, as they are now.
CREATE OR REPLACE FUNCTION store.first_edits_of(author_id bigint, most integer, cluebot_id bigint)
RETURNS SETOF store.first_edits
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT
    first_edits_of.author_id,
    early.rev_id,
    early.saved_at,
    coalesce(page.title, outline.title),
    coalesce(page.namespace, outline.namespace),
    coalesce(CASE
        WHEN edit.is_attributable AND edit.previous_id IS NULL THEN revision.size
        WHEN edit.is_attributable THEN revision.size - previous.size
        ELSE outline.size_change
    END, content.size_change),
    CASE WHEN texts.are_known THEN coalesce(link.domains, '{}') ELSE content.domains END,
    CASE WHEN texts.are_known THEN novelty.new_domains END,
    undone.reverted_at,
    CASE WHEN edit.rev_id IS NOT NULL THEN coalesce(undone.by_cluebot, FALSE) END,
    outside.score,
    CASE WHEN content.rev_id IS NOT NULL THEN hash_record_extended(
        ROW(content.previous_id, content.values, content.terms, content.link_terms, scorable.digest), 0
    ) END,
    novelty.foreign_words,
    novelty.foreign_link_words,
    novelty.foreign_domains,
    CASE WHEN content.domains || content.contacts <> '{}' THEN coalesce(custom.accepted_links, 0) END,
    CASE WHEN content.domains || content.contacts <> '{}' THEN coalesce(custom.refused_links, 0) END
FROM store.early_edits_of(first_edits_of.author_id, most) AS early
LEFT JOIN store.edits AS edit ON early.rev_id = edit.rev_id
LEFT JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
LEFT JOIN store.pages AS page ON edit.page_id = page.page_id
LEFT JOIN store.contributions AS outline ON early.rev_id = outline.rev_id
LEFT JOIN store.edit_links AS link ON early.rev_id = link.rev_id
LEFT JOIN store.edit_records AS scorable ON early.rev_id = scorable.rev_id
LEFT JOIN store.liftwing_scores AS outside ON early.rev_id = outside.rev_id
-- A revert writes nothing.
LEFT JOIN store.edit_contents AS content
    ON
        edit.rev_id = content.rev_id AND edit.restored_id IS NULL
        AND CASE WHEN content.previous_id >= 0 THEN TRUE ELSE store.is_lone_work(edit.rev_id) END
CROSS JOIN LATERAL (
    SELECT
        edit.is_attributable AND revision.text_run_id IS NOT NULL
        AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL) AS are_known
) AS texts
CROSS JOIN LATERAL (
    SELECT min(undoing.saved_at) AS reverted_at, bool_or(revert.editor_id = cluebot_id) AS by_cluebot
    FROM store.reverts AS undoing
    INNER JOIN store.revisions AS revert ON undoing.rev_id = revert.rev_id
    WHERE undoing.undone_id = early.rev_id AND undoing.author_id IS NOT NULL
) AS undone
CROSS JOIN store.novelty(
    early.rev_id, early.saved_at, link.domains, content.terms, content.link_terms, content.domains || content.contacts
)
LEFT JOIN LATERAL (
    SELECT * FROM store.custom(edit.page_id, edit.position, early.saved_at, first_edits_of.author_id)
    WHERE edit.position > 1 AND content.domains || content.contacts <> '{}'
    OFFSET 0
) AS custom ON TRUE
-- A revision without its page is left for the data checks to name.
WHERE coalesce(page.page_id, outline.page_id) IS NOT NULL
$$;
