CREATE OR REPLACE VIEW analytics.ballots AS
SELECT
    source.name AS source,
    target.name AS target,
    ballot.sign,
    ballot.kind,
    page.title AS page_title
FROM store.standing_ballots AS ballot
INNER JOIN store.editors AS source ON ballot.source_id = source.editor_id
INNER JOIN store.editors AS target ON ballot.target_id = target.editor_id
INNER JOIN store.pages AS page ON ballot.page_id = page.page_id;

COMMENT ON VIEW analytics.ballots IS 'Adminship votes and barnstars.';
COMMENT ON COLUMN analytics.ballots.source IS 'The voter or giver.';
COMMENT ON COLUMN analytics.ballots.target IS 'The candidate or receiver.';
COMMENT ON COLUMN analytics.ballots.sign IS '+1 for, -1 against, 0 neutral.';
COMMENT ON COLUMN analytics.ballots.kind IS 'election or barnstar.';
COMMENT ON COLUMN analytics.ballots.page_title IS 'A page that shows it.';
