-- What newcomers' first edits have in common with those of a likely spammer: a domain, or a band of the text.
WITH trusted AS (
    SELECT editor_id FROM store.regulars
    EXCEPT
    SELECT suspect.editor_id FROM store.suspects AS suspect
    WHERE suspect.classification_id = :classification_id
),

members AS (
    SELECT
        scored.editor_id,
        scored.score,
        coalesce(labelled.label = 'spammer', FALSE) AS is_proven,
        coalesce(labelled.label = 'benign', FALSE) AS is_benign
    FROM store.classification_models AS chosen
    INNER JOIN store.account_scores AS scored ON chosen.model_id = scored.model_id
    LEFT JOIN store.account_labels AS labelled
        ON scored.editor_id = labelled.editor_id AND labelled.classification_id = :classification_id
    LEFT JOIN trusted ON scored.editor_id = trusted.editor_id
    WHERE
        chosen.classification_id = :classification_id AND chosen.kind = 'spam' AND trusted.editor_id IS NULL
        AND NOT coalesce(labelled.label = 'benign' AND labelled.rule = 'decision', FALSE)
),

uses AS (
    SELECT
        members.*,
        edit.rev_id,
        used.domain,
        used.band,
        coalesce(used.domain, cast(used.band AS text)) AS mark
    FROM members
    INNER JOIN store.first_edits AS edit ON members.editor_id = edit.editor_id AND edit.content_digest IS NOT NULL
    INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
    CROSS JOIN
        LATERAL (
            SELECT
                unnest(content.domains) AS domain,
                cast(NULL AS integer) AS band
            UNION ALL
            SELECT
                NULL AS domain,
                unnest(content.bands) AS band
        ) AS used
    -- The links on a page without its past may be anyone's.
    WHERE content.previous_id >= 0 OR members.is_proven OR members.score >= 0.9
),

regulars_domains AS (
    SELECT DISTINCT unnest(content.domains) AS domain
    FROM store.edit_contents AS content
    INNER JOIN store.edits AS edit ON content.rev_id = edit.rev_id
    INNER JOIN trusted ON edit.editor_id = trusted.editor_id
    WHERE content.domains <> '{}' AND edit.restored_id IS NULL
),

marks AS (
    SELECT uses.mark
    FROM uses
    LEFT JOIN regulars_domains AS known ON uses.domain = known.domain
    WHERE known.domain IS NULL AND NOT coalesce(uses.domain = any(cast(:popular_domains AS text[])), FALSE)
    GROUP BY uses.mark
    HAVING
        count(DISTINCT uses.editor_id) > 1 AND bool_or(uses.is_proven OR uses.score >= :seed_score)
        -- What several accepted newcomers share is popular here, whoever else uses it.
        AND count(DISTINCT uses.editor_id) FILTER (WHERE uses.is_benign AND uses.score < :seed_score)
        <= greatest(2, count(DISTINCT uses.editor_id) FILTER (WHERE uses.is_proven OR uses.score >= :seed_score))
)

SELECT DISTINCT ON (uses.mark, uses.editor_id)
    uses.mark,
    uses.domain,
    uses.editor_id,
    uses.rev_id,
    uses.score,
    uses.is_proven,
    CASE WHEN uses.domain IS NULL THEN content.terms END AS terms
FROM uses
INNER JOIN marks ON uses.mark = marks.mark
INNER JOIN store.edit_contents AS content ON uses.rev_id = content.rev_id
ORDER BY uses.mark, uses.editor_id, uses.rev_id;
