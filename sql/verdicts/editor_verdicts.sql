-- One verdict for each editor. Each signal gives points against the editor (+) or in favour (-); one that is missing
-- gives none. docs/verdicts.md has the table.
WITH used AS (
    SELECT
        model.kind,
        model.model_id,
        model.threshold,
        cast(model.report ->> 'base_rate' AS double precision) AS base_rate
    FROM store.classification_models AS chosen
    INNER JOIN store.models AS model ON chosen.model_id = model.model_id
    WHERE chosen.classification_id = :classification_id
),

records AS (
    SELECT
        edit.editor_id,
        count(*) AS edits,
        max(revision.saved_at) AS last_edit_at,
        count(*) FILTER (WHERE undone.is_rejected) AS rejected,
        count(scored.score) AS scored,
        sum(cast(scored.score >= used.threshold AS integer)) AS flagged,
        max(scored.score) AS top_score,
        -- Rounded, so that the order of adding cannot matter.
        round(avg(cast(scored.score AS numeric)), 6) AS mean_score,
        min(used.base_rate) AS base_rate
    FROM store.edits AS edit
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.undone_edits AS undone
        ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    LEFT JOIN used ON used.kind = 'edit'
    -- An edit that a patroller has dismissed no longer counts by its score.
    LEFT JOIN store.decisions AS dismissal
        ON edit.rev_id = dismissal.rev_id AND dismissal.undone_at IS NULL AND dismissal.label = 'benign'
    LEFT JOIN store.edit_scores AS scored
        ON edit.rev_id = scored.rev_id AND used.model_id = scored.model_id AND dismissal.rev_id IS NULL
    WHERE edit.editor_id IS NOT NULL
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

signals AS (
    SELECT
        editor.editor_id,
        warnings.vandal_score,
        warnings.spam_score,
        warnings.as_vandal,
        warnings.as_spammer,
        records.edits,
        records.rejected,
        records.scored,
        records.flagged,
        records.top_score,
        records.mean_score,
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
            WHEN 2 * records.flagged >= records.scored THEN greatest(1, 0.5 + 3 * records.mean_score)
            WHEN records.mean_score < records.base_rate / 4 THEN -1
            ELSE 0
        END AS edit_points,
        CASE WHEN coalesce(warnings.as_vandal, warnings.as_spammer) IS NULL THEN 0 ELSE 1.5 END AS account_points
    FROM store.editors AS editor
    LEFT JOIN records ON editor.editor_id = records.editor_id
    LEFT JOIN warnings ON editor.editor_id = warnings.editor_id
    LEFT JOIN votes AS vote ON editor.editor_id = vote.editor_id
    LEFT JOIN store.known_bots AS bot ON editor.editor_id = bot.editor_id
    WHERE coalesce(records.editor_id, vote.editor_id, warnings.editor_id) IS NOT NULL
),

weighed AS (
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
    coalesce(rejected, 0) AS rejected_edits,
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
