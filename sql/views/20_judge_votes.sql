CREATE OR REPLACE VIEW analytics.judge_votes AS
SELECT
    editor.name AS editor,
    judge.name AS judge,
    edge.sign AS vote,
    judged.round,
    edge.ballots_for,
    edge.ballots_against
FROM store.signed_edges AS edge
INNER JOIN store.network_votes AS judged
    ON edge.classification_id = judged.classification_id AND edge.target_id = judged.editor_id
INNER JOIN store.network_votes AS judging
    ON edge.classification_id = judging.classification_id AND edge.source_id = judging.editor_id
INNER JOIN store.editors AS editor ON edge.target_id = editor.editor_id
INNER JOIN store.editors AS judge ON edge.source_id = judge.editor_id
WHERE
    edge.classification_id = (SELECT store.current_classification())
    AND judging.round = judged.round - 1
    AND (judging.network_class = 'reliable' OR judging.votes_for > judging.votes_against);

COMMENT ON VIEW analytics.judge_votes IS 'The votes behind each editor''s network class.';
COMMENT ON COLUMN analytics.judge_votes.editor IS 'The editor who is judged.';
COMMENT ON COLUMN analytics.judge_votes.judge IS 'A reliable editor, or one approved in the round before.';
COMMENT ON COLUMN analytics.judge_votes.vote IS '+1 for, -1 against.';
COMMENT ON COLUMN analytics.judge_votes.round IS 'The voting round, from 1.';
COMMENT ON COLUMN analytics.judge_votes.ballots_for IS 'Positive ballots behind the vote.';
COMMENT ON COLUMN analytics.judge_votes.ballots_against IS 'Negative ballots behind the vote.';
