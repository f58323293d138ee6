SELECT
    vote.network_class,
    standing.reputation,
    count(*) AS editors
FROM store.reputations AS standing
INNER JOIN store.network_votes AS vote
    ON standing.classification_id = vote.classification_id AND standing.editor_id = vote.editor_id
WHERE standing.classification_id = store.current_classification()
GROUP BY vote.network_class, standing.reputation;
