CREATE OR REPLACE VIEW analytics.peeling_iterations AS
SELECT
    iteration,
    nodes,
    edges,
    mean_reputation,
    is_reliable_set
FROM store.peeling_iterations
WHERE classification_id = (SELECT store.current_classification());

COMMENT ON VIEW analytics.peeling_iterations IS 'The subgraphs that peeling passed through.';
COMMENT ON COLUMN analytics.peeling_iterations.iteration IS '0 is the whole graph.';
COMMENT ON COLUMN analytics.peeling_iterations.nodes IS 'Editors in the subgraph.';
COMMENT ON COLUMN analytics.peeling_iterations.edges IS 'Edges among them.';
COMMENT ON COLUMN analytics.peeling_iterations.mean_reputation IS 'Mean sum of the signs that they give each other.';
COMMENT ON COLUMN analytics.peeling_iterations.is_reliable_set IS 'This subgraph was kept as the reliable core.';
