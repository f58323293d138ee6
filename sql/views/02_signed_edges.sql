CREATE OR REPLACE VIEW store.signed_edges AS
SELECT
    classification.classification_id,
    edge.sign,
    edge.target_id,
    edge.source_id,
    edge.ballots_for,
    edge.ballots_against
FROM store.edges AS edge
INNER JOIN store.classifications AS classification
    ON
        edge.valid_from <= classification.network_version
        AND (edge.valid_until IS NULL OR edge.valid_until > classification.network_version)
-- Spambots who edit after each other do not vouch for each other.
WHERE edge.sign <> 0 AND NOT EXISTS (
    SELECT 1 FROM store.suspects AS suspect
    WHERE suspect.classification_id = classification.classification_id AND suspect.editor_id = edge.source_id
);

COMMENT ON VIEW store.signed_edges IS 'The signed network of each classification.';
COMMENT ON COLUMN store.signed_edges.classification_id IS 'The classification.';
COMMENT ON COLUMN store.signed_edges.sign IS '+1 or -1.';
COMMENT ON COLUMN store.signed_edges.target_id IS 'The editor who is judged.';
COMMENT ON COLUMN store.signed_edges.source_id IS 'The editor whose opinion it is.';
COMMENT ON COLUMN store.signed_edges.ballots_for IS 'Positive ballots.';
COMMENT ON COLUMN store.signed_edges.ballots_against IS 'Negative ballots.';
