CREATE OR REPLACE VIEW store.wiped_edits AS
SELECT edit.rev_id
FROM store.edits AS edit
INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
WHERE content.terms <> '{}' AND cardinality(content.terms) <= (
    SELECT sum(removal.words_deleted + removal.words_replaced)
    FROM store.edits AS remover
    INNER JOIN store.witnesses AS witness ON remover.editor_id = witness.editor_id
    INNER JOIN store.interactions AS removal ON remover.rev_id = removal.rev_id
    WHERE
        remover.page_id = edit.page_id AND remover.position BETWEEN edit.position + 1 AND edit.position + 5
        AND removal.target_id = edit.editor_id
);

COMMENT ON COLUMN store.wiped_edits.rev_id IS 'An edit most of whose words were taken out within five edits, by hand.';

-- The edits before a change of a page whose authors it may concern: it may wipe them, or show that they were seen.
CREATE OR REPLACE FUNCTION store.edits_concerned(changed_id bigint, since timestamptz, may_see boolean)
RETURNS TABLE (editor_id bigint, saved_at timestamptz)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT edit.editor_id, revision.saved_at
FROM (
    SELECT edit.position FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    WHERE revision.page_id = changed_id AND revision.saved_at < since
    ORDER BY revision.saved_at DESC, revision.rev_id DESC
    LIMIT 1
) AS last
INNER JOIN store.edits AS edit
    ON
        edit.page_id = changed_id AND edit.position <= last.position
        AND edit.position > least(last.position - 5, CASE WHEN may_see THEN coalesce((
            SELECT seen.position FROM store.edits AS seen
            INNER JOIN store.witnesses AS witness ON seen.editor_id = witness.editor_id AND witness.reads
            WHERE seen.page_id = changed_id AND seen.position <= last.position
            ORDER BY seen.position DESC
            LIMIT 1
        ), 0) END)
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.witnesses AS witness ON edit.editor_id = witness.editor_id
WHERE witness.editor_id IS NULL OR (edit.position = 1 AND NOT edit.is_attributable)
$$;
