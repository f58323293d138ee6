-- What regulars made of other newcomers' links and contacts on a page, as it was known just before this place.
-- Only what came before their last visit but one counts. So spammers who follow each other, unseen, make no custom.
CREATE OR REPLACE FUNCTION store.custom(changed_id bigint, place integer, moment timestamptz, author_id bigint)
RETURNS TABLE (accepted_links integer, refused_links integer)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
WITH links AS MATERIALIZED (
    SELECT
        edit.editor_id,
        EXISTS (
            SELECT FROM store.reverts AS undoing WHERE undoing.undone_id = edit.rev_id AND undoing.saved_at < moment
        ) OR coalesce(greatest(2, cardinality(content.terms) / 2) <= (
            SELECT sum(removal.words_deleted + removal.words_replaced)
            FROM store.edits AS remover
            INNER JOIN store.interactions AS removal
                ON remover.rev_id = removal.rev_id AND removal.target_id = edit.editor_id
            WHERE
                remover.page_id = changed_id
                AND remover.position BETWEEN edit.position + 1 AND least(edit.position + 5, place - 1)
        ), FALSE) AS is_refused
    FROM (
        SELECT visit.position FROM store.edits AS visit
        WHERE visit.page_id = changed_id AND visit.position BETWEEN place - 2000 AND place - 1 AND (
            SELECT editor.name !~* :policy_bot_name FROM store.regulars AS regular
            INNER JOIN store.editors AS editor ON regular.editor_id = editor.editor_id
            WHERE regular.editor_id = visit.editor_id AND regular.since <= moment
        )
        ORDER BY visit.position DESC
        LIMIT 1 OFFSET 1
    ) AS seen
    INNER JOIN store.edits AS edit
        ON edit.page_id = changed_id AND edit.position BETWEEN seen.position - 100 AND seen.position - 1
    INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
    LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id AND regular.since <= moment
    WHERE
        regular.editor_id IS NULL AND edit.editor_id <> custom.author_id AND edit.restored_id IS NULL
        AND content.domains || content.contacts <> '{}'
)

SELECT
    cast(count(DISTINCT editor_id) FILTER (WHERE NOT is_refused) AS integer),
    cast(count(DISTINCT editor_id) FILTER (WHERE is_refused) AS integer)
FROM links
$$;

CREATE OR REPLACE FUNCTION store.is_customary(edit_id bigint) RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = '' COST 1000
AS $$
SELECT
    cardinality(content.domains || content.contacts) <= :policy_most_customary_links AND content.hiding IS NULL
    AND custom.accepted_links >= :policy_customary_links + 4 * custom.refused_links
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
CROSS JOIN store.custom(edit.page_id, edit.position, revision.saved_at, edit.editor_id) AS custom
WHERE edit.rev_id = edit_id
$$;
