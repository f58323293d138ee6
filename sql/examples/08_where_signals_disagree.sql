-- Whom should a person look at, because the signals disagree?
SELECT
    editor,
    verdict,
    network_class,
    top_edit_score,
    reasons
FROM analytics.editor_verdicts
WHERE signals_disagree AND decision IS NULL
ORDER BY evidence DESC
LIMIT 20;
