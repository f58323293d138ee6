-- On which features do labelled vandals differ from benign accounts?
SELECT
    feature.description,
    avg(feature.value) FILTER (WHERE labelled.label = 'vandal') AS vandals,
    avg(feature.value) FILTER (WHERE labelled.label = 'benign') AS benign
FROM analytics.account_features AS feature
INNER JOIN analytics.account_labels AS labelled ON feature.editor = labelled.editor
WHERE feature.family = 'wvb'
GROUP BY feature.description
ORDER BY feature.description;
