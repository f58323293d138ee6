-- What became of other newcomers' links and contacts on a page, as it was known just before the edit at this place.
-- A link is accepted once regulars have come by twice and left it. Spammers who follow each other accept nothing.
CREATE OR REPLACE FUNCTION store.custom(changed_id bigint, place integer, moment timestamptz, author_id bigint)
RETURNS TABLE (accepted_links integer, refused_links integer)
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
WITH recent AS MATERIALIZED (
    SELECT edit.*, coalesce(regular.since <= moment, FALSE) AS is_by_regular
    FROM store.edits AS edit
    LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
    WHERE edit.page_id = changed_id AND edit.position BETWEEN place - 120 AND place - 1 AND edit.editor_id <> custom.author_id
),

links AS MATERIALIZED (
    SELECT
        recent.editor_id,
        recent.position,
        EXISTS (
            SELECT FROM store.reverts AS undoing WHERE undoing.undone_id = recent.rev_id AND undoing.saved_at < moment
        ) OR coalesce(greatest(2, cardinality(content.terms) / 2) <= (
            SELECT sum(removal.words_deleted + removal.words_replaced)
            FROM store.edits AS remover
            INNER JOIN store.interactions AS removal
                ON remover.rev_id = removal.rev_id AND removal.target_id = recent.editor_id
            WHERE
                remover.page_id = changed_id
                AND remover.position BETWEEN recent.position + 1 AND least(recent.position + 5, place - 1)
        ), FALSE) AS is_refused
    FROM recent
    INNER JOIN store.edit_contents AS content ON recent.rev_id = content.rev_id
    WHERE NOT recent.is_by_regular AND recent.restored_id IS NULL AND content.domains || content.contacts <> '{}'
)

SELECT
    cast(count(DISTINCT links.editor_id) FILTER (WHERE NOT links.is_refused AND links.position < (
        SELECT recent.position FROM recent
        INNER JOIN store.editors AS editor ON recent.editor_id = editor.editor_id
        WHERE recent.is_by_regular AND editor.name !~* :policy_bot_name
        ORDER BY recent.position DESC
        LIMIT 1 OFFSET 1
    )) AS integer),
    cast(count(DISTINCT links.editor_id) FILTER (WHERE links.is_refused) AS integer)
FROM links
$$;
