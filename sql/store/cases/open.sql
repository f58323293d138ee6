SELECT
    case_key,
    editor_ids,
    first_editor_id,
    kind,
    version
FROM store.open_cases
WHERE case_key = any(cast(:keys AS text[]));
