SELECT * FROM analytics.peeling_iterations
ORDER BY iteration;
