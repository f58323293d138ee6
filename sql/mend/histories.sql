-- Every edit of the pages that are to be deleted, or on which certain damage stands. It needs the clean-up's tables.
WITH standing AS MATERIALIZED (
    SELECT
        rev_id,
        page_id
    FROM store.visible_damage
    WHERE decision IS DISTINCT FROM 'benign'
),

wanted AS (
    SELECT unnest(cast(:page_ids AS bigint[])) AS page_id
    UNION
    SELECT standing.page_id FROM standing
    INNER JOIN suspected ON standing.rev_id = suspected.rev_id AND suspected.is_certain
)

SELECT
    edit.page_id,
    page.title,
    edit.rev_id,
    editor.name AS editor,
    edit.is_attributable,
    edit.is_unchanged,
    revision.text_run_id,
    revision.text_offset,
    revision.size,
    suspected.kind,
    suspected.decision IS NOT NULL AS is_confirmed,
    coalesce(suspected.is_certain, FALSE) AS is_certain,
    coalesce(suspected.is_by_offender AND NOT suspected.is_left_out, FALSE) AS is_by_offender,
    standing.rev_id IS NOT NULL AS stands,
    CASE WHEN edit.is_unchanged AND standing.rev_id IS NOT NULL THEN store.title_before(edit.rev_id) END AS old_title
FROM wanted
INNER JOIN store.pages AS page ON wanted.page_id = page.page_id
INNER JOIN store.edits AS edit ON wanted.page_id = edit.page_id
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
LEFT JOIN suspected ON edit.rev_id = suspected.rev_id
LEFT JOIN standing ON edit.rev_id = standing.rev_id
ORDER BY page.title, edit.page_id, edit.position;
