-- What these edits have that another editor's might share. An edit of unknown past comes last.
CREATE OR REPLACE FUNCTION store.marks_of(edit_ids bigint[])
RETURNS TABLE (mark bigint, editor_id bigint, rev_id bigint)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT DISTINCT ON (used.mark, edit.editor_id) used.mark, edit.editor_id, edit.rev_id
FROM unnest(edit_ids) AS wanted (rev_id)
INNER JOIN store.edits AS edit ON wanted.rev_id = edit.rev_id
INNER JOIN store.edit_contents AS content ON wanted.rev_id = content.rev_id
CROSS JOIN LATERAL (
    SELECT hashtextextended(unnest(content.domains || content.contacts), 0) UNION ALL SELECT unnest(content.bands)
) AS used (mark)
WHERE edit.editor_id IS NOT NULL
ORDER BY used.mark, edit.editor_id, content.previous_id < 0, edit.rev_id
$$;
