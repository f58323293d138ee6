-- Each damaged page with its worst edit. A filter that is NULL lets all through.
WITH damage AS MATERIALIZED (
    SELECT * FROM store.visible_damage
),

worst AS (
    SELECT DISTINCT ON (damage.page_id)
        damage.*,
        revision.page_title,
        revision.editor,
        revision.saved_at
    FROM damage
    INNER JOIN analytics.revisions AS revision ON damage.rev_id = revision.rev_id
    WHERE
        (:kind IS NULL OR damage.kind = :kind) AND (:score IS NULL OR damage.score >= :score)
        AND (:is_decided IS NULL OR (damage.decision IS NOT NULL) = :is_decided)
        AND (:since IS NULL OR (revision.saved_at >= :since AND revision.saved_at < :until))
        AND (:page IS NULL OR revision.page_title = :page)
    ORDER BY damage.page_id ASC, damage.score DESC NULLS LAST, damage.rev_id ASC
),

-- A word or a campaign leans the way that patrollers decided on it. The models learn more at the next classification.
marks AS (
    SELECT
        damage.rev_id,
        damage.decision,
        mark.kind,
        mark.id
    FROM damage
    INNER JOIN store.edit_contents AS content ON damage.rev_id = content.rev_id
    LEFT JOIN store.campaign_members AS member
        ON damage.editor_id = member.editor_id AND member.classification_id = (SELECT store.current_classification())
    CROSS JOIN
        LATERAL (
            SELECT
                'word' AS kind,
                unnest(content.terms[1:100]) AS id
            UNION ALL
            SELECT
                'campaign' AS kind,
                member.campaign_id AS id
        ) AS mark
    WHERE EXISTS (
        SELECT 1 FROM damage AS decided
        WHERE decided.decision IS NOT NULL
    )
),

leanings AS (
    SELECT
        kind,
        id,
        tanh(sum(CASE WHEN decision = 'benign' THEN -1 ELSE 1 END)) AS leaning
    FROM marks
    WHERE decision IS NOT NULL
    GROUP BY kind, id
),

likeness AS (
    SELECT
        marks.rev_id,
        coalesce(avg(coalesce(leanings.leaning, 0)) FILTER (WHERE marks.kind = 'word'), 0)
        + coalesce(max(leanings.leaning) FILTER (WHERE marks.kind = 'campaign'), 0) AS leaning
    FROM marks
    LEFT JOIN leanings ON marks.kind = leanings.kind AND marks.id = leanings.id
    GROUP BY marks.rev_id
),

shown AS (
    SELECT
        worst.*,
        row_number() OVER (
            ORDER BY coalesce(worst.score, 0) + coalesce(likeness.leaning, 0) / 2 DESC, worst.rev_id DESC
        ) AS place
    FROM worst
    LEFT JOIN likeness ON worst.rev_id = likeness.rev_id
    ORDER BY place
    LIMIT :most OFFSET :skip
)

SELECT
    shown.*,  -- noqa: AM04
    shown.is_by_offender AND on_edit.label IS NULL AS is_on_editor,
    concat_ws(
        '; ',
        'links to ' || nullif(array_to_string(content.domains[1:3], ', '), ''),
        'hides it: ' || content.hiding,
        CASE WHEN shown.is_by_offender THEN store.campaign_ties(shown.editor_id) END,
        CASE WHEN shown.is_by_offender THEN verdict.reasons ELSE scored.reasons END
    ) AS reasons
FROM shown
LEFT JOIN store.edit_contents AS content ON shown.rev_id = content.rev_id
LEFT JOIN store.decisions AS on_edit ON shown.rev_id = on_edit.rev_id AND on_edit.undone_at IS NULL
LEFT JOIN store.editor_verdicts AS verdict
    ON shown.editor_id = verdict.editor_id AND verdict.classification_id = (SELECT store.current_classification())
LEFT JOIN store.current_models AS model ON model.kind = 'edit'
LEFT JOIN store.edit_scores AS scored ON shown.rev_id = scored.rev_id AND model.model_id = scored.model_id
ORDER BY shown.place;
