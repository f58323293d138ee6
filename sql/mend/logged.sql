SELECT * FROM analytics.actions  -- noqa: AM04
WHERE batch_id = :batch_id
ORDER BY outcome = 'done', action_id;
