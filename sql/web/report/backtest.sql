SELECT
    since,
    figures
FROM store.backtests
ORDER BY since;
