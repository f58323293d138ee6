CREATE OR REPLACE VIEW analytics.signed_edges AS
SELECT
    source.name AS source,
    target.name AS target,
    edge.sign,
    edge.ballots_for,
    edge.ballots_against
FROM store.signed_edges AS edge
INNER JOIN store.editors AS source ON edge.source_id = source.editor_id
INNER JOIN store.editors AS target ON edge.target_id = target.editor_id
WHERE edge.classification_id = (SELECT store.current_classification());

COMMENT ON VIEW analytics.signed_edges IS 'The signed network of the current classification.';
COMMENT ON COLUMN analytics.signed_edges.source IS 'The editor whose opinion it is.';
COMMENT ON COLUMN analytics.signed_edges.target IS 'The editor who is judged.';
COMMENT ON COLUMN analytics.signed_edges.sign IS '+1 or -1: the sign of the ballots'' sum.';
COMMENT ON COLUMN analytics.signed_edges.ballots_for IS 'Positive ballots.';
COMMENT ON COLUMN analytics.signed_edges.ballots_against IS 'Negative ballots.';
