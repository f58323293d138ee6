-- A barnstar counts once for a pair, since archives repeat it, and not at all if it was reverted.
CREATE OR REPLACE VIEW store.standing_ballots AS
SELECT
    source_id,
    target_id,
    sign,
    kind,
    page_id
FROM store.ballots
WHERE kind = 'election'
UNION ALL
SELECT
    ballot.source_id,
    ballot.target_id,
    ballot.sign,
    ballot.kind,
    min(ballot.page_id) AS page_id
FROM store.ballots AS ballot
LEFT JOIN store.reverts AS revert ON ballot.rev_id = revert.undone_id
WHERE ballot.kind = 'barnstar' AND revert.rev_id IS NULL
GROUP BY ballot.source_id, ballot.target_id, ballot.sign, ballot.kind;

COMMENT ON COLUMN store.standing_ballots.source_id IS 'The voter or giver.';
COMMENT ON COLUMN store.standing_ballots.target_id IS 'The candidate or receiver.';
COMMENT ON COLUMN store.standing_ballots.sign IS '+1 for, -1 against, 0 neutral.';
COMMENT ON COLUMN store.standing_ballots.kind IS 'election or barnstar.';
COMMENT ON COLUMN store.standing_ballots.page_id IS 'A page that shows it.';
