SELECT
    classification.classification_id,
    chosen.kind,
    chosen.model_id,
    -- Before the first load, the wiki has not said where it is, or in what language.
    (SELECT wiki.language || wiki.base_url FROM store.wiki) AS wiki
FROM store.classifications AS classification
LEFT JOIN store.classification_models AS chosen ON classification.classification_id = chosen.classification_id
WHERE classification.classification_id = (SELECT store.current_classification())
ORDER BY chosen.kind;
