-- An editor's first edits: loaded revisions, and the outlines that a crawl adds.
CREATE OR REPLACE FUNCTION store.early_edits_of(author_id bigint, most integer)
RETURNS TABLE (rev_id bigint, saved_at timestamptz)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
(
    SELECT revision.rev_id, revision.saved_at
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    WHERE revision.editor_id = author_id
    ORDER BY revision.saved_at, revision.rev_id
    LIMIT most
)
UNION ALL
SELECT outline.rev_id, outline.saved_at
FROM store.contributions AS outline
WHERE outline.editor_id = author_id AND NOT EXISTS (SELECT FROM store.edits AS edit WHERE edit.rev_id = outline.rev_id)
ORDER BY saved_at, rev_id
LIMIT most
$$;

-- A page without its past may be its last editor's work, unless it is woven into the wiki and hides nothing.
CREATE OR REPLACE FUNCTION store.is_lone_work(edit_id bigint) RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT
    NOT EXISTS (SELECT FROM store.edits AS second WHERE second.page_id = edit.page_id AND second.position = 2)
    AND (coalesce(cardinality(link.pages || link.categories), 0) <= 1 OR content.hiding IS NOT NULL)
FROM store.edits AS edit
INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
LEFT JOIN store.edit_links AS link ON edit.rev_id = link.rev_id
WHERE edit.rev_id = edit_id
$$;
