CREATE OR REPLACE VIEW analytics.standing_damage AS
WITH damage AS (
    SELECT * FROM store.visible_damage
    WHERE decision IS DISTINCT FROM 'benign'
),

moves AS (
    SELECT DISTINCT ON (damage.page_id)
        damage.page_id,
        store.title_before(damage.rev_id) AS old_title
    FROM damage
    INNER JOIN store.edits AS edit ON damage.rev_id = edit.rev_id AND edit.is_unchanged
    ORDER BY damage.page_id, damage.position
),

spans AS (
    SELECT
        page_id,
        min(position) AS position
    FROM damage
    GROUP BY page_id
),

-- The newest edit of each damaged page that going back must not lose.
last_sound AS (
    SELECT DISTINCT ON (spans.page_id)
        spans.page_id,
        sound.rev_id,
        sound.position
    FROM spans
    CROSS JOIN
        LATERAL (
            SELECT
                edit.rev_id,
                edit.position
            FROM store.edits AS edit
            WHERE
                edit.page_id = spans.page_id AND edit.restored_id IS NULL AND NOT edit.is_unchanged
                AND (
                    SELECT TRUE AS found FROM store.undone_edits AS undone
                    WHERE
                        undone.classification_id = (SELECT store.current_classification())
                        AND undone.rev_id = edit.rev_id
                ) IS NULL
                AND (
                    SELECT weighed.is_suspect FROM store.weighed_edits AS weighed
                    WHERE
                        weighed.classification_id = (SELECT store.current_classification())
                        AND weighed.rev_id = edit.rev_id AND weighed.decision IS DISTINCT FROM 'benign'
                ) IS NOT TRUE
            ORDER BY edit.position DESC
            LIMIT 1
        ) AS sound
    ORDER BY spans.page_id
)

SELECT
    damage.rev_id,
    revision.page_title,
    revision.editor,
    damage.kind,
    damage.score,
    CASE
        -- A verdict of an earlier release has only its figures, until the next classification.
        WHEN verdict.grounds IS NULL AND verdict.verdict IS NOT NULL THEN told.figures
        ELSE array_to_string(store.in_words(damage.grounds, damage.rev_id, damage.editor_id), ' ')
    END AS reasons,
    CASE
        WHEN
            last_sound.position < spans.position AND NOT EXISTS (
                SELECT 1 FROM store.edits AS later
                WHERE
                    later.page_id = damage.page_id
                    AND later.position > last_sound.position
                    AND NOT later.is_attributable
            )
            THEN last_sound.rev_id
    END AS clean_rev_id,
    damage.excerpt,
    revision.page_id,
    revision.saved_at,
    revision.diff_url,
    damage.decision,
    moves.old_title,
    told.figures
FROM damage
INNER JOIN analytics.revisions AS revision ON damage.rev_id = revision.rev_id
INNER JOIN spans ON damage.page_id = spans.page_id
LEFT JOIN moves ON damage.page_id = moves.page_id
LEFT JOIN last_sound ON damage.page_id = last_sound.page_id
LEFT JOIN store.editor_verdicts AS verdict
    ON damage.editor_id = verdict.editor_id AND verdict.classification_id = (SELECT store.current_classification())
LEFT JOIN store.current_models AS model ON model.kind = 'edit'
LEFT JOIN store.edit_scores AS scored ON damage.rev_id = scored.rev_id AND model.model_id = scored.model_id
CROSS JOIN
    LATERAL (
        SELECT
            concat_ws(
                '; ',
                'a patroller decided: ' || damage.decision,
                store.deed(damage.rev_id),
                CASE WHEN damage.is_by_offender THEN store.campaign_ties(damage.editor_id) END,
                CASE WHEN damage.is_by_offender THEN verdict.reasons ELSE scored.reasons END
            ) AS figures
    ) AS told;

COMMENT ON VIEW analytics.standing_damage IS
'Likely spam and vandalism that readers can still see, one row an edit. What a patroller dismissed is left out.';
COMMENT ON COLUMN analytics.standing_damage.rev_id IS 'The edit.';
COMMENT ON COLUMN analytics.standing_damage.page_title IS 'Its page.';
COMMENT ON COLUMN analytics.standing_damage.editor IS 'Its author.';
COMMENT ON COLUMN analytics.standing_damage.kind IS 'spam or vandalism.';
COMMENT ON COLUMN analytics.standing_damage.score IS 'Its score, or its flagged author''s probability if higher.';
COMMENT ON COLUMN analytics.standing_damage.reasons IS 'Why, in plain words.';
COMMENT ON COLUMN analytics.standing_damage.clean_rev_id IS
'The revision to go back to. NULL if the page never was clean, or if going back would lose honest edits.';
COMMENT ON COLUMN analytics.standing_damage.excerpt IS 'Of what it added or removed.';
COMMENT ON COLUMN analytics.standing_damage.page_id IS 'The page''s id.';
COMMENT ON COLUMN analytics.standing_damage.saved_at IS 'When it was saved.';
COMMENT ON COLUMN analytics.standing_damage.diff_url IS 'The change, on the wiki.';
COMMENT ON COLUMN analytics.standing_damage.decision IS 'vandal or spammer, if a patroller has confirmed it.';
COMMENT ON COLUMN analytics.standing_damage.old_title IS
'If the page stands under a bad title, the one to move it back to.';
COMMENT ON COLUMN analytics.standing_damage.figures IS 'The scores, counts and votes behind the reasons.';
