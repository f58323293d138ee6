SELECT
    verdict.*, -- noqa: AM04
    first_flag.flagged_at AS first_flagged_at
FROM analytics.editor_verdicts AS verdict
LEFT JOIN analytics.lead_times AS first_flag ON verdict.editor = first_flag.editor
WHERE verdict.editor = :editor;
