SELECT
    network_class,
    drawn,
    decided,
    agreed,
    accuracy,
    low,
    high
FROM analytics.sample_accuracy
WHERE sample_id = (SELECT max(samples.sample_id) FROM store.samples)
ORDER BY network_class DESC;
