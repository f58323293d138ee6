CREATE TEMPORARY TABLE current_first_edits ON COMMIT DROP AS
SELECT edit.*  -- noqa: AM04
FROM stale_accounts AS stale
INNER JOIN store.editors AS editor ON stale.editor_id = editor.editor_id
CROSS JOIN store.first_edits_of(stale.editor_id, :first_edits, :cluebot_id) AS edit;

ANALYZE current_first_edits;
