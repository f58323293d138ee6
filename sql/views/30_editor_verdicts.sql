CREATE OR REPLACE VIEW analytics.editor_verdicts AS
SELECT
    editor.name AS editor,
    coalesce(vote.network_class, 'unclassified') AS network_class,
    verdict.vandal_score,
    verdict.spam_score,
    verdict.verdict,
    verdict.reasons,
    editor.kind AS editor_kind,
    bot.editor_id IS NOT NULL AS is_bot,
    standing.reputation,
    nullif(vote.round, 0) AS round,
    CASE WHEN vote.round > 0 THEN vote.votes_for END AS votes_for,
    CASE WHEN vote.round > 0 THEN vote.votes_against END AS votes_against
FROM store.editor_verdicts AS verdict
INNER JOIN store.editors AS editor ON verdict.editor_id = editor.editor_id
LEFT JOIN store.network_votes AS vote
    ON verdict.classification_id = vote.classification_id AND verdict.editor_id = vote.editor_id
LEFT JOIN store.reputations AS standing
    ON verdict.classification_id = standing.classification_id AND verdict.editor_id = standing.editor_id
LEFT JOIN store.known_bots AS bot ON verdict.editor_id = bot.editor_id
WHERE verdict.classification_id = (SELECT store.current_classification());

COMMENT ON VIEW analytics.editor_verdicts IS 'One verdict for each editor. It is advice; people decide.';
COMMENT ON COLUMN analytics.editor_verdicts.editor IS 'User name or address.';
COMMENT ON COLUMN analytics.editor_verdicts.network_class IS 'reliable, legitimate, vandal or unclassified.';
COMMENT ON COLUMN analytics.editor_verdicts.vandal_score IS 'Probability of being a vandal; NULL if not scored.';
COMMENT ON COLUMN analytics.editor_verdicts.spam_score IS 'Probability of being a spammer; NULL if not scored.';
COMMENT ON COLUMN analytics.editor_verdicts.verdict IS 'vandal, spammer, benign or unknown.';
COMMENT ON COLUMN analytics.editor_verdicts.reasons IS 'Why, in plain words.';
COMMENT ON COLUMN analytics.editor_verdicts.editor_kind IS 'account, ip, temporary or imported.';
COMMENT ON COLUMN analytics.editor_verdicts.is_bot IS 'Known to be a bot; false also when nothing is known.';
COMMENT ON COLUMN analytics.editor_verdicts.reputation IS 'Sum of all signs received; NULL without edges.';
COMMENT ON COLUMN analytics.editor_verdicts.round IS 'The voting round that reached the editor; NULL if none.';
COMMENT ON COLUMN analytics.editor_verdicts.votes_for IS 'Judges for; NULL if none voted. See judge_votes.';
COMMENT ON COLUMN analytics.editor_verdicts.votes_against IS 'Judges against; NULL if none voted.';
