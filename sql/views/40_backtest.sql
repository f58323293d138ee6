CREATE OR REPLACE VIEW analytics.backtest AS
SELECT
    since,
    figures ->> 'model' AS model,
    cast(figures ->> 'edits' AS integer) AS edits,
    cast(figures ->> 'rejected' AS integer) AS rejected,
    cast(figures ->> 'flagged' AS double precision) AS flagged,
    cast(figures ->> 'false_flags_per_100' AS double precision) AS false_flags_per_100,
    cast(figures ->> 'queued' AS double precision) AS queued,
    cast(figures ->> 'false_queued_per_100' AS double precision) AS false_queued_per_100,
    cast(figures ->> 'queue_per_day' AS double precision) AS queue_per_day,
    cast(figures ->> 'hours_stood' AS double precision) AS hours_stood,
    cast(figures ->> 'hours_stood_though_queued' AS double precision) AS hours_stood_though_queued,
    cast(figures ->> 'caught_at_1_percent' AS double precision) AS caught_at_1_percent,
    cast(figures ->> 'caught_at_1_per_mille' AS double precision) AS caught_at_1_per_mille,
    cast(figures ->> 'roc_auc' AS double precision) AS roc_auc
FROM store.backtests;

COMMENT ON VIEW analytics.backtest IS 'The last run of wikivandal backtest, one row a period.';
COMMENT ON COLUMN analytics.backtest.since IS 'Start of the period.';
COMMENT ON COLUMN analytics.backtest.model IS
'What scored it: the starter, or a model of the wiki as it could have been trained then.';
COMMENT ON COLUMN analytics.backtest.edits IS 'Edits in the period.';
COMMENT ON COLUMN analytics.backtest.rejected IS 'Those that were later rejected.';
COMMENT ON COLUMN analytics.backtest.flagged IS 'Share of the rejected edits that were flagged when saved.';
COMMENT ON COLUMN analytics.backtest.false_flags_per_100 IS 'Flags among a hundred good edits.';
COMMENT ON COLUMN analytics.backtest.queued IS 'Share of the rejected edits that were worth a look when saved.';
COMMENT ON COLUMN analytics.backtest.false_queued_per_100 IS 'The same among a hundred good edits.';
COMMENT ON COLUMN analytics.backtest.queue_per_day IS 'Edits worth a look, for each day.';
COMMENT ON COLUMN analytics.backtest.hours_stood IS 'How long the rejected edits stood in all.';
COMMENT ON COLUMN analytics.backtest.hours_stood_though_queued IS 'The same of those that were worth a look.';
COMMENT ON COLUMN analytics.backtest.caught_at_1_percent IS
'Share of the rejected edits caught at 1% false alarms.';
COMMENT ON COLUMN analytics.backtest.caught_at_1_per_mille IS 'The same at 0.1%.';
COMMENT ON COLUMN analytics.backtest.roc_auc IS 'Area under the ROC curve.';
