SELECT
    iteration,
    nodes,
    edges,
    mean_reputation,
    is_reliable_set
FROM analytics.peeling_iterations
ORDER BY iteration;
