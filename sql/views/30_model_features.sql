CREATE OR REPLACE VIEW analytics.model_features AS
SELECT
    model.model_id,
    model.kind,
    used.feature,
    used.description,
    used.importance
FROM store.models AS model
CROSS JOIN LATERAL jsonb_to_recordset(model.report -> 'importances')
    AS used (feature text, description text, importance float);

COMMENT ON VIEW analytics.model_features IS 'What each model reads.';
COMMENT ON COLUMN analytics.model_features.model_id IS 'The model; see models.';
COMMENT ON COLUMN analytics.model_features.kind IS 'vandal, spam or edit.';
COMMENT ON COLUMN analytics.model_features.feature IS 'The feature''s name.';
COMMENT ON COLUMN analytics.model_features.description IS 'What it measures.';
COMMENT ON COLUMN analytics.model_features.importance IS 'Its share of the gain of all the trees'' splits.';
