-- One verdict for each editor. Each signal gives points against the editor (+) or in favour (-); one that is missing
-- gives none. docs/verdicts.md has the table.
CREATE TEMPORARY TABLE used ON COMMIT DROP AS
SELECT
    model.kind,
    model.model_id,
    model.threshold,
    cast(model.report ->> 'base_rate' AS double precision) AS base_rate
FROM store.classification_models AS chosen
INNER JOIN store.models AS model ON chosen.model_id = model.model_id
WHERE chosen.classification_id = :classification_id;

ANALYZE used;

-- The scores are summed apart, since a statement that inserts gets only one core.
CREATE TEMPORARY TABLE scores ON COMMIT DROP AS
SELECT
    edit.editor_id,
    count(*) AS scored,
    sum(cast(scored.score >= (
        SELECT used.threshold FROM used
        WHERE used.kind = 'edit'
    ) AS integer)) AS flagged,
    max(scored.score) AS top_score,
    -- Rounded, so that the order of adding cannot matter.
    round(avg(cast(scored.score AS numeric)), 6) AS mean_score
FROM store.edit_scores AS scored
INNER JOIN store.edits AS edit ON scored.rev_id = edit.rev_id
-- An edit that a patroller has dismissed no longer counts by its score.
LEFT JOIN store.decisions AS dismissal
    ON scored.rev_id = dismissal.rev_id AND dismissal.undone_at IS NULL AND dismissal.label = 'benign'
WHERE
    dismissal.rev_id IS NULL AND scored.model_id = (
        SELECT used.model_id FROM used
        WHERE used.kind = 'edit'
    )
GROUP BY edit.editor_id;

ANALYZE scores;

WITH records AS (
    SELECT
        editor_id,
        count(*) AS edits,
        max(saved_at) AS last_edit_at
    FROM store.revisions
    GROUP BY editor_id
),

rejections AS (
    SELECT
        edit.editor_id,
        count(*) AS rejected
    FROM store.undone_edits AS undone
    INNER JOIN store.edits AS edit ON undone.rev_id = edit.rev_id
    WHERE undone.classification_id = :classification_id AND undone.is_rejected
    GROUP BY edit.editor_id
),

warnings AS (
    SELECT
        account.editor_id,
        max(scored.score) FILTER (WHERE used.kind = 'vandal') AS vandal_score,
        max(scored.score) FILTER (WHERE used.kind = 'spam') AS spam_score,
        max(scored.reasons) FILTER (WHERE used.kind = 'vandal' AND scored.score >= used.threshold) AS as_vandal,
        max(scored.reasons) FILTER (WHERE used.kind = 'spam' AND scored.score >= used.threshold) AS as_spammer
    FROM store.early_accounts AS account
    INNER JOIN store.account_scores AS scored ON account.editor_id = scored.editor_id
    INNER JOIN used ON scored.model_id = used.model_id
    GROUP BY account.editor_id
),

votes AS (
    SELECT
        network_votes.*,
        network_votes.votes_against - network_votes.votes_for AS margin,
        network_votes.votes_against + network_votes.votes_for AS judges
    FROM store.network_votes
    WHERE network_votes.classification_id = :classification_id
),

signals AS MATERIALIZED (
    SELECT
        editor.editor_id,
        warnings.vandal_score,
        warnings.spam_score,
        warnings.as_vandal,
        warnings.as_spammer,
        records.edits,
        coalesce(rejections.rejected, 0) AS rejected,
        scores.scored,
        scores.flagged,
        scores.top_score,
        scores.mean_score,
        records.last_edit_at,
        vote.round,
        vote.votes_for,
        vote.votes_against,
        bot.editor_id IS NOT NULL AS is_bot,
        coalesce(vote.network_class = 'reliable', FALSE) AS is_reliable,
        -- One judge gives 1.5 points, and four who agree give 3. A split vote gives little more than 1.
        coalesce(
            sign(vote.margin) + 0.5 * least(abs(vote.margin), 4) * vote.margin / nullif(vote.judges, 0), 0
        ) AS network_points,
        CASE
            WHEN 2 * scores.flagged >= scores.scored THEN greatest(1, 0.5 + 3 * scores.mean_score)
            WHEN scores.mean_score < edit_model.base_rate / 4 THEN -1
            ELSE 0
        END AS edit_points,
        CASE WHEN coalesce(warnings.as_vandal, warnings.as_spammer) IS NULL THEN 0 ELSE 1.5 END AS account_points
    FROM store.editors AS editor
    LEFT JOIN records ON editor.editor_id = records.editor_id
    LEFT JOIN rejections ON editor.editor_id = rejections.editor_id
    LEFT JOIN scores ON editor.editor_id = scores.editor_id
    LEFT JOIN used AS edit_model ON edit_model.kind = 'edit'
    LEFT JOIN warnings ON editor.editor_id = warnings.editor_id
    LEFT JOIN votes AS vote ON editor.editor_id = vote.editor_id
    LEFT JOIN store.known_bots AS bot ON editor.editor_id = bot.editor_id
    WHERE coalesce(records.editor_id, vote.editor_id, warnings.editor_id) IS NOT NULL
),

weighed AS MATERIALIZED (
    SELECT
        signals.*,
        signals.network_points + signals.edit_points + signals.account_points AS evidence,
        greatest(signals.network_points, signals.edit_points, signals.account_points) > 0
        AND (least(signals.network_points, signals.edit_points) < 0 OR signals.is_reliable) AS signals_disagree
    FROM signals
)

INSERT INTO store.editor_verdicts (
    classification_id, editor_id, vandal_score, spam_score, top_edit_score, evidence, last_edit_at,
    edits, rejected_edits, flagged_edits, signals_disagree, verdict, reasons
)
SELECT
    :classification_id AS classification_id,
    editor_id,
    vandal_score,
    spam_score,
    top_score,
    round(cast(evidence AS numeric), 2) AS evidence,
    last_edit_at,
    coalesce(edits, 0) AS edits,
    rejected AS rejected_edits,
    flagged,
    signals_disagree,
    CASE
        WHEN is_bot OR is_reliable THEN 'benign'
        WHEN evidence >= 1 AND as_spammer IS NOT NULL AND spam_score > coalesce(vandal_score, 0) THEN 'spammer'
        WHEN evidence >= 1 THEN 'vandal'
        WHEN evidence < -1 THEN 'benign'
        ELSE 'unknown'
    END AS verdict,
    concat_ws(
        '; ',
        CASE WHEN is_bot THEN 'a known bot' END,
        CASE WHEN signals_disagree THEN 'the signals disagree' END,
        CASE
            WHEN is_reliable THEN 'in the reliable core'
            WHEN round > 0 THEN format('judges: %s against, %s for', votes_against, votes_for)
            ELSE 'no judge has dealt with this editor'
        END,
        CASE WHEN edits > 0 THEN format('edits rejected by others: %s of %s', rejected, edits) END,
        CASE
            WHEN flagged > 0 THEN format('edits that look like vandalism: %s of %s', flagged, scored)
            WHEN edit_points < 0 THEN 'the edits look harmless'
        END,
        'starts like a vandal (' || split_part(as_vandal, '; ', 1) || ')',
        'starts like a spammer (' || split_part(as_spammer, '; ', 1) || ')'
    ) AS reasons
FROM weighed;
