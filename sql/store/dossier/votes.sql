SELECT
    judge,
    vote,
    ballots_for,
    ballots_against
FROM analytics.judge_votes
WHERE editor = :editor
ORDER BY vote ASC, ballots_against DESC, ballots_for DESC, judge ASC
LIMIT :most;
