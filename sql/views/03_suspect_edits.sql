CREATE OR REPLACE VIEW store.suspect_edits AS
WITH candidates AS (
    SELECT
        verdict.classification_id,
        revision.rev_id
    FROM store.editor_verdicts AS verdict
    INNER JOIN store.revisions AS revision ON verdict.editor_id = revision.editor_id
    WHERE verdict.verdict IN ('vandal', 'spammer')
    UNION
    SELECT
        chosen.classification_id,
        scored.rev_id
    FROM store.classification_models AS chosen
    INNER JOIN store.models AS model ON chosen.model_id = model.model_id
    INNER JOIN store.edit_scores AS scored ON model.model_id = scored.model_id AND model.threshold <= scored.score
    WHERE chosen.kind = 'edit'
    UNION
    SELECT
        classification.classification_id,
        coalesce(decision.rev_id, revision.rev_id) AS rev_id
    FROM store.decisions AS decision
    CROSS JOIN store.classifications AS classification
    LEFT JOIN store.revisions AS revision ON decision.editor_id = revision.editor_id
    WHERE decision.undone_at IS NULL AND decision.label <> 'benign'
),

described AS (
    SELECT
        candidates.classification_id,
        edit.rev_id,
        edit.page_id,
        edit.position,
        edit.editor_id,
        scored.score,
        verdict.probability,
        on_edit.label AS edit_decision,
        on_editor.label AS editor_decision,
        verdict.verdict AS computed_verdict,
        coalesce(content.domains || content.contacts <> '{}' OR content.hiding IS NOT NULL, FALSE) AS has_links,
        -- Many people share an address, and a regular may have been hijacked.
        (editor.kind <> 'ip' OR verdict.edits <= :policy_one_purpose_edits) AND regular.editor_id IS NULL
        AND coalesce(account.groups, '{}') <@ :policy_plain_groups AS is_one_purpose,
        coalesce(scored.score >= model.threshold, FALSE) AS is_flagged,
        -- What an account did before it turned is left alone. Only its links are not, unless it had earned trust.
        coalesce(revision.saved_at < verdict.turned_at, FALSE) AS is_before_turn,
        regular.editor_id IS NOT NULL AS is_by_regular
    FROM candidates
    INNER JOIN store.edits AS edit ON candidates.rev_id = edit.rev_id
    INNER JOIN store.revisions AS revision ON candidates.rev_id = revision.rev_id
    INNER JOIN store.classification_models AS chosen
        ON candidates.classification_id = chosen.classification_id AND chosen.kind = 'edit'
    INNER JOIN store.models AS model ON chosen.model_id = model.model_id
    LEFT JOIN store.edit_scores AS scored ON edit.rev_id = scored.rev_id AND model.model_id = scored.model_id
    LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
    LEFT JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
    LEFT JOIN store.accounts AS account ON edit.editor_id = account.editor_id
    LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
    LEFT JOIN store.editor_verdicts AS verdict
        ON candidates.classification_id = verdict.classification_id AND edit.editor_id = verdict.editor_id
    LEFT JOIN store.decisions AS on_edit ON edit.rev_id = on_edit.rev_id AND on_edit.undone_at IS NULL
    LEFT JOIN store.decisions AS on_editor ON edit.editor_id = on_editor.editor_id AND on_editor.undone_at IS NULL
    WHERE
        CASE
            WHEN edit.is_unchanged THEN store.move_titles(revision.comment) IS NOT NULL
            WHEN edit.position = 1 AND revision.comment LIKE '%[[%' THEN NOT store.is_left_by_move(edit.rev_id)
            ELSE TRUE
        END
),

judged AS (
    SELECT
        *,
        CASE
            WHEN is_before_turn THEN has_links AND NOT is_by_regular
            WHEN coalesce(nullif(editor_decision, 'benign'), computed_verdict) = 'spammer'
                THEN is_one_purpose OR has_links OR score >= :policy_doubted_edit
            WHEN coalesce(nullif(editor_decision, 'benign'), computed_verdict) = 'vandal'
                THEN (is_one_purpose AND editor_decision = 'vandal') OR score >= :policy_doubted_edit
        END IS TRUE AS is_by_offender
    FROM described
)

SELECT
    classification_id,
    rev_id,
    page_id,
    position,
    editor_id,
    CASE
        WHEN coalesce(nullif(edit_decision, 'benign'), nullif(editor_decision, 'benign'), computed_verdict) = 'spammer'
            THEN 'spam'
        WHEN has_links AND NOT is_by_offender THEN 'spam'
        ELSE 'vandalism'
    END AS kind,
    CASE WHEN is_by_offender THEN greatest(score, probability) ELSE score END AS score,
    is_by_offender,
    coalesce(edit_decision, CASE WHEN is_by_offender OR editor_decision = 'benign' THEN editor_decision END)
        AS decision,
    score AS own_score,
    coalesce(is_one_purpose, FALSE) OR edit_decision IS NOT NULL AS is_clear_case
FROM judged
WHERE
    is_by_offender OR edit_decision <> 'benign'
    OR (
        is_flagged AND NOT is_before_turn
        AND (computed_verdict IS DISTINCT FROM 'benign' OR score >= :policy_blatant_edit)
    );

COMMENT ON COLUMN store.suspect_edits.classification_id IS 'The classification that suspects it.';
COMMENT ON COLUMN store.suspect_edits.rev_id IS 'An edit that is flagged or confirmed, or an offender''s bad edit.';
COMMENT ON COLUMN store.suspect_edits.page_id IS 'Its page.';
COMMENT ON COLUMN store.suspect_edits.position IS 'Its place there.';
COMMENT ON COLUMN store.suspect_edits.editor_id IS 'Its author.';
COMMENT ON COLUMN store.suspect_edits.kind IS 'spam or vandalism.';
COMMENT ON COLUMN store.suspect_edits.score IS 'Its own score, or an offending author''s probability if higher.';
COMMENT ON COLUMN store.suspect_edits.is_by_offender IS 'The verdict on its author makes it suspect.';
COMMENT ON COLUMN store.suspect_edits.decision IS 'What a patroller said of it, or else of its author.';
COMMENT ON COLUMN store.suspect_edits.own_score IS 'The edit model''s score.';
COMMENT ON COLUMN store.suspect_edits.is_clear_case IS 'It was decided itself, or its author has no honest past.';
