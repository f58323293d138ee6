-- Each row of a check is a problem. A fatal one always stops publication; the others can be accepted.
WITH orphans AS (
    SELECT
        count(*) FILTER (WHERE page.page_id IS NULL) AS without_page,
        count(*) FILTER (WHERE revision.editor_id IS NOT NULL AND editor.editor_id IS NULL) AS without_editor,
        count(*) FILTER (WHERE revision.text_run_id IS NOT NULL AND run.text_run_id IS NULL) AS without_text,
        count(*) FILTER (WHERE edit.rev_id IS NULL AND pending.page_id IS NULL) AS never_replayed
    FROM store.revisions AS revision
    LEFT JOIN store.pages AS page ON revision.page_id = page.page_id
    LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
    LEFT JOIN store.text_runs AS run ON revision.text_run_id = run.text_run_id
    LEFT JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    LEFT JOIN store.pending_pages AS pending ON revision.page_id = pending.page_id
)

SELECT
    TRUE AS is_fatal,
    format(
        'Revisions lack their page (%s), editor (%s), text (%s) or place in the history (%s). '
        || 'Rows were deleted from the schema store: restore a backup, or load into a new database.',
        without_page, without_editor, without_text, never_replayed
    ) AS problem
FROM orphans
WHERE without_page + without_editor + without_text + never_replayed > 0;
