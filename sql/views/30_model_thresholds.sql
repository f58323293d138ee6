CREATE OR REPLACE VIEW analytics.model_thresholds AS
SELECT
    model.model_id,
    model.kind,
    point.threshold,
    point.precision,
    point.recall,
    point.false_alarm_rate,
    point.flags_per_day
FROM store.models AS model
CROSS JOIN LATERAL jsonb_to_recordset(model.report -> 'curve')
    AS point (threshold float, "precision" float, recall float, false_alarm_rate float, flags_per_day float);

COMMENT ON VIEW analytics.model_thresholds IS 'What each threshold would have given on a model''s held-out examples.';
COMMENT ON COLUMN analytics.model_thresholds.model_id IS 'The model; see models.';
COMMENT ON COLUMN analytics.model_thresholds.kind IS 'vandal, spam or edit.';
COMMENT ON COLUMN analytics.model_thresholds.threshold IS 'The score from which to flag.';
COMMENT ON COLUMN analytics.model_thresholds.precision IS 'Share of flags that were right; NULL if there were none.';
COMMENT ON COLUMN analytics.model_thresholds.recall IS 'Share of the bad that were flagged.';
COMMENT ON COLUMN analytics.model_thresholds.false_alarm_rate IS 'Share of the good that were flagged.';
COMMENT ON COLUMN analytics.model_thresholds.flags_per_day IS 'Labelled edits or accounts flagged on an average day.';
