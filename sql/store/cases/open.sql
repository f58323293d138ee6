SELECT
    case_key,
    editor_ids,
    kind,
    version
FROM store.open_cases
WHERE case_key = any(cast(:keys AS text[]));
