SELECT
    figures.*, -- noqa: AM04
    model.report -> 'curve' AS curve,
    model.report -> 'importances' AS importances
FROM analytics.models AS figures
INNER JOIN store.models AS model ON figures.model_id = model.model_id
WHERE figures.is_in_use
ORDER BY figures.kind DESC;
