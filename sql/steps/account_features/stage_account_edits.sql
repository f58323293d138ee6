-- The first edits of the accounts :editor_ids, for edit_pairs.sql.
INSERT INTO account_edits
SELECT
    edit.editor_id,
    editor.name,
    edit.rev_id,
    edit.saved_at,
    edit.title,
    edit.namespace,
    edit.size_change,
    edit.domains,
    edit.new_domains,
    edit.reverted_at,
    edit.by_cluebot,
    NULL AS stiki_score,
    NULL AS stiki_reputation,
    edit.liftwing_score
FROM store.first_edits AS edit
INNER JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
WHERE edit.editor_id = any(cast(:editor_ids AS bigint[]));
