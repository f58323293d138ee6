CREATE OR REPLACE VIEW analytics.models AS
SELECT
    model.model_id,
    model.kind,
    used.model_id IS NOT NULL AS is_in_use,
    model.source,
    model.trained_at,
    model.outcome,
    model.trained_from,
    model.trained_until,
    cast(model.report ->> 'training_examples' AS integer) AS training_examples,
    cast(model.report ->> 'examples' AS integer) AS held_out_examples,
    model.report ->> 'goal' AS goal,
    model.threshold,
    cast(model.report ->> 'roc_auc' AS double precision) AS roc_auc,
    cast(model.report ->> 'pr_auc' AS double precision) AS pr_auc,
    cast(model.report ->> 'precision' AS double precision) AS precision,
    cast(model.report ->> 'recall' AS double precision) AS recall,
    cast(model.report ->> 'false_alarm_rate' AS double precision) AS false_alarm_rate,
    cast(model.report ->> 'base_rate' AS double precision) AS base_rate,
    used.review_threshold
FROM store.models AS model
LEFT JOIN store.current_models AS used ON model.model_id = used.model_id;

COMMENT ON VIEW analytics.models IS
'Every stored model, with its figures on later examples; for a starter, on wikis that it had not seen.';
COMMENT ON COLUMN analytics.models.model_id IS 'The version; rises with each training.';
COMMENT ON COLUMN analytics.models.kind IS 'vandal, spam or edit.';
COMMENT ON COLUMN analytics.models.is_in_use IS 'The published verdicts and scores come from it.';
COMMENT ON COLUMN analytics.models.source IS 'starter; wiki, which builds on the starter; corpus; or file.';
COMMENT ON COLUMN analytics.models.trained_at IS 'When it was stored.';
COMMENT ON COLUMN analytics.models.outcome IS 'Why it did or did not replace the model before it.';
COMMENT ON COLUMN analytics.models.trained_from IS 'Time of its oldest training example.';
COMMENT ON COLUMN analytics.models.trained_until IS 'Time of its newest example from this wiki or corpus.';
COMMENT ON COLUMN analytics.models.training_examples IS 'Edits, or accounts at several lengths, that it learnt from.';
COMMENT ON COLUMN analytics.models.held_out_examples IS
'Later examples, for calibration, the threshold and these figures.';
COMMENT ON COLUMN analytics.models.goal IS 'What the threshold was chosen for.';
COMMENT ON COLUMN analytics.models.threshold IS 'The score from which it flags; NULL if none met the goal.';
COMMENT ON COLUMN analytics.models.roc_auc IS 'Area under the ROC curve.';
COMMENT ON COLUMN analytics.models.pr_auc IS 'Average precision.';
COMMENT ON COLUMN analytics.models.precision IS
'Share of flags that were right. The threshold was chosen on the same examples, which flatters it.';
COMMENT ON COLUMN analytics.models.recall IS 'Share of the bad that were flagged.';
COMMENT ON COLUMN analytics.models.false_alarm_rate IS 'Share of the good that were flagged.';
COMMENT ON COLUMN analytics.models.base_rate IS 'Share of the bad among the held-out examples.';
COMMENT ON COLUMN analytics.models.review_threshold IS 'For the edit model in use, where worth a look begins.';
