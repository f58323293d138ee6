CREATE OR REPLACE VIEW store.current_models AS
SELECT
    model.kind,
    model.model_id,
    model.threshold,
    model.trained_until,
    chosen.review_threshold
FROM store.classification_models AS chosen
INNER JOIN store.models AS model ON chosen.model_id = model.model_id
WHERE chosen.classification_id = (SELECT store.current_classification());

COMMENT ON COLUMN store.current_models.kind IS 'vandal, spam or edit.';
COMMENT ON COLUMN store.current_models.model_id IS 'The model that the published classification used.';
COMMENT ON COLUMN store.current_models.threshold IS 'The score from which it flags.';
COMMENT ON COLUMN store.current_models.trained_until IS 'Time of its newest training example.';
COMMENT ON COLUMN store.current_models.review_threshold IS 'The score from which an edit is worth a look.';
