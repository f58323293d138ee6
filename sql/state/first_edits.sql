-- The first edits of the editors :editor_ids: those that a classification has kept if :are_kept, and else as of now.
WITH own AS (
    SELECT kept.* FROM store.first_edits AS kept
    WHERE cast(:are_kept AS boolean) AND kept.editor_id = any(cast(:editor_ids AS bigint[]))
    UNION ALL
    SELECT fresh.*
    FROM unnest(cast(:editor_ids AS bigint[])) AS wanted (editor_id)
    CROSS JOIN store.first_edits_of(wanted.editor_id, :first_edits, :cluebot_id) AS fresh
    WHERE NOT cast(:are_kept AS boolean)
)

SELECT
    own.editor_id,
    editor.name,
    editor.kind,
    own.rev_id,
    date_part('epoch', own.saved_at) AS time,
    own.title,
    own.namespace,
    own.size_change,
    own.domains,
    own.new_domains,
    date_part('epoch', own.reverted_at) AS reverted_at,
    own.by_cluebot,
    own.liftwing_score,
    CASE WHEN cast(:with_values AS boolean) THEN content.values END AS content,
    CASE WHEN cast(:with_terms AS boolean) THEN content.terms || content.link_terms END AS terms,
    content.previous_id = -1 AS whole_page,
    own.foreign_words,
    own.foreign_link_words,
    own.foreign_domains,
    own.accepted_links,
    own.refused_links,
    coalesce(pair.edit_score, CASE WHEN scored.digest = record.digest THEN scored.score END) AS edit_score,
    pair.distance,
    pair.common_categories
FROM own
INNER JOIN store.editors AS editor ON own.editor_id = editor.editor_id
LEFT JOIN store.edit_contents AS content ON own.rev_id = content.rev_id AND own.content_digest IS NOT NULL
LEFT JOIN store.edit_pairs AS pair ON own.editor_id = pair.editor_id AND own.rev_id = pair.rev_id
LEFT JOIN store.edit_records AS record ON own.rev_id = record.rev_id
LEFT JOIN store.edit_scores AS scored ON own.rev_id = scored.rev_id AND scored.model_id = :starter_id
ORDER BY own.editor_id, own.saved_at, own.rev_id;
