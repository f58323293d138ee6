-- It has no grouping or union, so a condition on the edit or its author reaches the indexes. A join does not: it has
-- so many tables that the planner weighs the whole history first. So look each edit up in a LATERAL subquery.
CREATE OR REPLACE VIEW store.weighed_edits AS
WITH described AS NOT MATERIALIZED (
    SELECT
        chosen.classification_id,
        edit.rev_id,
        edit.page_id,
        edit.position,
        revision.editor_id,
        scored.score,
        verdict.probability,
        verdict.grounds,
        -- A verdict of an earlier release has no grounds, and its spam model knew no contacts.
        coalesce(verdict.edits = 1 AND verdict.grounds IS NOT NULL, FALSE) AS is_only_edit,
        on_edit.label AS edit_decision,
        CASE
            -- A dismissal is no licence for later blatant edits, except on a page where the gate held the editor up.
            WHEN
                on_editor.label = 'benign' AND revision.saved_at > on_editor.decided_at
                AND scored.score >= :policy_blatant_edit AND NOT EXISTS (
                    SELECT 1 FROM store.gate_checks AS held
                    INNER JOIN store.pages AS page ON held.page_title = page.title
                    WHERE
                        held.editor_id = revision.editor_id AND page.page_id = edit.page_id
                        AND held.checked_at <= on_editor.decided_at
                ) THEN NULL
            WHEN revision.saved_at > coalesce(on_editor.covers_after, '-infinity') OR on_edit.label = on_editor.label
                THEN on_editor.label
        END AS editor_decision,
        coalesce(revision.saved_at <= on_editor.covers_after AND on_edit.label IS NULL, FALSE) AS is_left_out,
        verdict.verdict AS computed_verdict,
        coalesce(content.domains || content.contacts <> '{}' OR content.hiding IS NOT NULL, FALSE) AS has_links,
        -- Many people share an IP address, and a regular may have been hijacked.
        (editor.kind <> 'ip' OR verdict.edits <= :policy_one_purpose_edits) AND regular.editor_id IS NULL
        AND coalesce(account.groups, '{}') <@ :policy_plain_groups AS is_one_purpose,
        coalesce(scored.score >= model.threshold, FALSE) AS is_flagged,
        -- What an account did before it turned is left alone. Only its links are not, unless it had earned trust.
        coalesce(revision.saved_at < verdict.turned_at, FALSE) AS is_before_turn,
        regular.editor_id IS NOT NULL AS is_by_regular
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    INNER JOIN store.classification_models AS chosen ON chosen.kind = 'edit'
    INNER JOIN store.models AS model ON chosen.model_id = model.model_id
    LEFT JOIN store.edit_scores AS scored ON edit.rev_id = scored.rev_id AND model.model_id = scored.model_id
    LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
    LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
    LEFT JOIN store.accounts AS account ON revision.editor_id = account.editor_id
    LEFT JOIN store.regulars AS regular ON revision.editor_id = regular.editor_id
    LEFT JOIN store.editor_verdicts AS verdict
        ON chosen.classification_id = verdict.classification_id AND revision.editor_id = verdict.editor_id
    LEFT JOIN store.decisions AS on_edit ON edit.rev_id = on_edit.rev_id AND on_edit.undone_at IS NULL
    LEFT JOIN store.decisions AS on_editor ON revision.editor_id = on_editor.editor_id AND on_editor.undone_at IS NULL
    WHERE
        CASE
            WHEN edit.is_unchanged THEN store.move_titles(revision.comment) IS NOT NULL
            WHEN edit.position = 1 AND revision.comment LIKE '%[[%' THEN NOT store.is_left_by_move(edit.rev_id)
            ELSE TRUE
        END
),

judged AS NOT MATERIALIZED (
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
),

named AS NOT MATERIALIZED (
    SELECT
        *,
        CASE
            WHEN
                coalesce(nullif(edit_decision, 'benign'), nullif(editor_decision, 'benign'), computed_verdict)
                = 'spammer' THEN 'spam'
            WHEN has_links AND NOT is_by_offender AND (edit_decision IS DISTINCT FROM 'vandal') THEN 'spam'
            ELSE 'vandalism'
        END AS kind,
        coalesce(edit_decision, CASE WHEN is_by_offender OR editor_decision = 'benign' THEN editor_decision END)
            AS decision
    FROM judged
)

SELECT
    classification_id,
    rev_id,
    page_id,
    position,
    editor_id,
    kind,
    CASE WHEN is_by_offender THEN greatest(score, probability) ELSE score END AS score,
    is_by_offender,
    decision,
    score AS own_score,
    coalesce(is_one_purpose, FALSE) OR edit_decision IS NOT NULL AS is_clear_case,
    is_left_out,
    store.with_decision(
        CASE
            WHEN is_by_offender AND computed_verdict IN ('spammer', 'vandal') AND grounds IS NOT NULL THEN grounds
            WHEN is_flagged OR decision IS NULL THEN store.edit_grounds(kind)
        END,
        decision,
        'spammer'
    ) AS grounds,
    (
        is_by_offender OR edit_decision <> 'benign'
        OR (
            is_flagged AND NOT is_before_turn
            -- Honest newcomers add links, and chat on talk pages, so there too only a blatant score stands alone.
            AND CASE
                WHEN score >= :policy_blatant_edit THEN TRUE
                -- Other edits can hide an advert from the spam model. An only edit has had its full attention.
                WHEN has_links THEN score >= :policy_blatant_advert AND NOT is_only_edit
                WHEN computed_verdict = 'benign' THEN FALSE
                ELSE (
                    SELECT mod(page.namespace, 2) = 0 FROM store.pages AS page
                    WHERE page.page_id = named.page_id
                )
            END
            -- The edit model does not know the page's custom. The author's verdict does.
            AND (NOT has_links OR position <= :policy_customary_links OR NOT store.is_customary(rev_id))
        )
    ) IS TRUE AS is_suspect
FROM named;

COMMENT ON COLUMN store.weighed_edits.classification_id IS 'The classification that weighs it.';
COMMENT ON COLUMN store.weighed_edits.rev_id IS 'An edit or a move.';
COMMENT ON COLUMN store.weighed_edits.page_id IS 'Its page.';
COMMENT ON COLUMN store.weighed_edits.position IS 'Its place there.';
COMMENT ON COLUMN store.weighed_edits.editor_id IS 'Its author.';
COMMENT ON COLUMN store.weighed_edits.kind IS 'spam or vandalism.';
COMMENT ON COLUMN store.weighed_edits.score IS 'Its own score, or an offending author''s probability if higher.';
COMMENT ON COLUMN store.weighed_edits.is_by_offender IS 'The verdict on its author makes it suspect.';
COMMENT ON COLUMN store.weighed_edits.decision IS 'What a patroller said of it, or else of its author.';
COMMENT ON COLUMN store.weighed_edits.own_score IS 'The edit model''s score.';
COMMENT ON COLUMN store.weighed_edits.is_clear_case IS 'It was decided itself, or its author has no honest past.';
COMMENT ON COLUMN store.weighed_edits.is_left_out IS 'A patroller decided on its author, but not on it.';
COMMENT ON COLUMN store.weighed_edits.grounds IS 'Why it would be suspect, for store.in_words.';
COMMENT ON COLUMN store.weighed_edits.is_suspect IS 'It is flagged or confirmed, or an offender''s bad edit.';
