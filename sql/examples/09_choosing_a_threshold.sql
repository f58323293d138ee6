-- How many edits a day would each threshold flag, and how many of them rightly?
SELECT
    point.threshold,
    point.flags_per_day,
    point.precision,
    point.recall
FROM analytics.model_thresholds AS point
INNER JOIN analytics.models AS model ON point.model_id = model.model_id
WHERE model.kind = 'edit' AND model.is_in_use
ORDER BY point.threshold;
