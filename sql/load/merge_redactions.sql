INSERT INTO store.redactions AS held (rev_id, hides_text, hides_editor, hides_comment, is_deletion)
SELECT
    rev_id,
    bool_or(hides_text) AS hides_text,
    bool_or(hides_editor) AS hides_editor,
    bool_or(hides_comment) AS hides_comment,
    bool_and(is_deletion) AS is_deletion
FROM staged_redactions
WHERE hides_text OR hides_editor OR hides_comment
GROUP BY rev_id
ORDER BY rev_id
ON CONFLICT (rev_id) DO UPDATE
    SET
        hides_text = held.hides_text OR excluded.hides_text,
        hides_editor = held.hides_editor OR excluded.hides_editor,
        hides_comment = held.hides_comment OR excluded.hides_comment,
        is_deletion = held.is_deletion AND excluded.is_deletion,
        kept_comment = CASE WHEN excluded.is_deletion THEN held.kept_comment END;
