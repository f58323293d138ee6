-- The newest :most decisions, each with all that it covered.
WITH batches AS MATERIALIZED (
    SELECT
        decision.batch_id,
        count(*) OVER () AS total,
        min(decision.label) AS label,
        min(decision.decided_by) AS decided_by,
        min(decision.decided_at) AS decided_at,
        CASE WHEN count(decision.undone_at) = count(*) THEN max(decision.undone_by) END AS undone_by,
        min(coalesce(decision.editor_id, edit.editor_id)) AS editor_id,
        count(DISTINCT coalesce(decision.editor_id, edit.editor_id)) AS editors,
        count(DISTINCT edit.page_id) AS pages
    FROM store.decisions AS decision
    LEFT JOIN store.edits AS edit ON decision.rev_id = edit.rev_id
    GROUP BY decision.batch_id
    ORDER BY decision.batch_id DESC
    LIMIT :most
)

SELECT
    'd' || batches.batch_id AS case_key,
    batches.total,
    editor.name AS title,
    batches.editors,
    batches.pages,
    batches.decided_at AS time,
    CASE WHEN batches.undone_by IS NULL THEN batches.label ELSE 'undone' END AS kind,
    concat('Decided by ', batches.decided_by, ', undone by ' || batches.undone_by, '.') AS note
FROM batches
LEFT JOIN store.editors AS editor ON batches.editor_id = editor.editor_id
ORDER BY batches.batch_id DESC;
