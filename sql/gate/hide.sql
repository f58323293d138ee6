-- Something by :editor_ids was hidden on the pages :page_ids. Any check there may quote it.
WITH concerned AS (
    SELECT
        held.check_id,
        held.editor_id = any(cast(:editor_ids AS bigint[])) AND EXISTS (
            SELECT 1 FROM store.revisions AS revision
            WHERE revision.page_id = page.page_id AND revision.editor_id IS NULL
        ) AS names_hidden_editor
    FROM store.pages AS page
    INNER JOIN store.gate_checks AS held ON page.title = held.page_title
    WHERE page.page_id = any(cast(:page_ids AS bigint[]))
),

emptied AS (
    UPDATE store.gate_checks SET reasons = NULL, summary = NULL, removed = NULL, added = NULL
    WHERE check_id IN (
        SELECT concerned.check_id FROM concerned
        GROUP BY concerned.check_id
        HAVING NOT bool_or(concerned.names_hidden_editor)
    )
)

DELETE FROM store.gate_checks
WHERE check_id IN (
    SELECT concerned.check_id FROM concerned
    WHERE concerned.names_hidden_editor
);
