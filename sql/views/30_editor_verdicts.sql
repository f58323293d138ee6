CREATE OR REPLACE VIEW analytics.editor_verdicts AS
SELECT
    editor.name AS editor,
    coalesce(vote.network_class, 'unclassified') AS network_class,
    verdict.vandal_score,
    verdict.spam_score,
    coalesce(decision.label, verdict.verdict) AS verdict,
    -- A verdict of an earlier release has only its figures, until the next classification.
    CASE WHEN verdict.grounds IS NULL THEN told.figures ELSE array_to_string(told.sentences, ' ') END AS reasons,
    editor.kind AS editor_kind,
    bot.editor_id IS NOT NULL AS is_bot,
    standing.reputation,
    nullif(vote.round, 0) AS round,
    CASE WHEN vote.round > 0 THEN vote.votes_for END AS votes_for,
    CASE WHEN vote.round > 0 THEN vote.votes_against END AS votes_against,
    verdict.evidence,
    verdict.signals_disagree,
    verdict.edits,
    verdict.rejected_edits,
    verdict.flagged_edits,
    verdict.top_edit_score,
    verdict.last_edit_at,
    verdict.verdict AS computed_verdict,
    decision.label AS decision,
    verdict.probability,
    verdict.turned_at,
    told.figures
FROM store.editor_verdicts AS verdict
INNER JOIN store.editors AS editor ON verdict.editor_id = editor.editor_id
LEFT JOIN store.network_votes AS vote
    ON verdict.classification_id = vote.classification_id AND verdict.editor_id = vote.editor_id
LEFT JOIN store.reputations AS standing
    ON verdict.classification_id = standing.classification_id AND verdict.editor_id = standing.editor_id
LEFT JOIN store.known_bots AS bot ON verdict.editor_id = bot.editor_id
LEFT JOIN store.decisions AS decision ON verdict.editor_id = decision.editor_id AND decision.undone_at IS NULL
CROSS JOIN
    LATERAL (
        SELECT
            store.in_words(
                store.with_decision(verdict.grounds, decision.label, verdict.verdict),
                verdict.telling_id,
                verdict.editor_id
            ) AS sentences,
            concat_ws(
                '; ',
                'a patroller decided: ' || decision.label,
                store.deed(verdict.telling_id),
                CASE WHEN verdict.verdict <> 'benign' THEN store.campaign_ties(verdict.editor_id) END,
                verdict.reasons
            ) AS figures
    ) AS told
WHERE verdict.classification_id = (SELECT store.current_classification());

COMMENT ON VIEW analytics.editor_verdicts IS 'One verdict for each editor. It is advice; people decide.';
COMMENT ON COLUMN analytics.editor_verdicts.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.editor_verdicts.network_class IS 'reliable, legitimate, vandal or unclassified.';
COMMENT ON COLUMN analytics.editor_verdicts.vandal_score IS 'Probability of being a vandal; NULL if not scored.';
COMMENT ON COLUMN analytics.editor_verdicts.spam_score IS 'Probability of being a spammer; NULL if not scored.';
COMMENT ON COLUMN analytics.editor_verdicts.verdict IS 'vandal, spammer, benign or unknown. A decision overrides it.';
COMMENT ON COLUMN analytics.editor_verdicts.reasons IS 'Why, in plain words.';
COMMENT ON COLUMN analytics.editor_verdicts.editor_kind IS 'account, ip, temporary or imported.';
COMMENT ON COLUMN analytics.editor_verdicts.is_bot IS 'Known to be a bot; false also when nothing is known.';
COMMENT ON COLUMN analytics.editor_verdicts.reputation IS 'Sum of all signs received; NULL without edges.';
COMMENT ON COLUMN analytics.editor_verdicts.round IS 'The voting round that reached the editor; NULL if none.';
COMMENT ON COLUMN analytics.editor_verdicts.votes_for IS
'Votes in favour, in the network; NULL if none voted. See judge_votes.';
COMMENT ON COLUMN analytics.editor_verdicts.votes_against IS 'Votes against, in the network; NULL if none voted.';
COMMENT ON COLUMN analytics.editor_verdicts.evidence IS
'Points against the editor, less those in favour. A flag takes 1, and benign less than -1.';
COMMENT ON COLUMN analytics.editor_verdicts.signals_disagree IS 'One signal is against, another in favour.';
COMMENT ON COLUMN analytics.editor_verdicts.edits IS 'Loaded edits.';
COMMENT ON COLUMN analytics.editor_verdicts.rejected_edits IS 'Edits that others reverted for good, or deleted.';
COMMENT ON COLUMN analytics.editor_verdicts.flagged_edits IS 'Edits that the edit model flags; NULL if unscored.';
COMMENT ON COLUMN analytics.editor_verdicts.top_edit_score IS 'The highest score among the edits.';
COMMENT ON COLUMN analytics.editor_verdicts.last_edit_at IS 'Time of the newest loaded edit.';
COMMENT ON COLUMN analytics.editor_verdicts.computed_verdict IS 'The verdict before any decision.';
COMMENT ON COLUMN analytics.editor_verdicts.decision IS 'A patroller''s decision that holds, if any.';
COMMENT ON COLUMN analytics.editor_verdicts.probability IS 'That the editor is a vandal or a spammer, by all signals.';
COMMENT ON COLUMN analytics.editor_verdicts.turned_at IS
'For a spammer who made ordinary edits before, the time of the first advert. The account may have been taken over.';
COMMENT ON COLUMN analytics.editor_verdicts.figures IS 'The scores, counts and votes behind the reasons.';
