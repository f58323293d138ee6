-- For Table II of the signed-network paper: edges within and between the reliable set and the rest.
SELECT
    source.is_reliable AS from_reliable,
    target.is_reliable AS to_reliable,
    count(*) FILTER (WHERE edge.sign > 0) AS positive,
    count(*) FILTER (WHERE edge.sign < 0) AS negative
FROM store.signed_edges AS edge
INNER JOIN store.reputations AS source
    ON edge.classification_id = source.classification_id AND edge.source_id = source.editor_id
INNER JOIN store.reputations AS target
    ON edge.classification_id = target.classification_id AND edge.target_id = target.editor_id
WHERE edge.classification_id = store.current_classification()
GROUP BY source.is_reliable, target.is_reliable
ORDER BY source.is_reliable DESC, target.is_reliable DESC;
