SELECT * FROM store.editor_signals  -- noqa: AM04
WHERE classification_id = :classification_id AND editor_id = any(cast(:editor_ids AS bigint[]));
