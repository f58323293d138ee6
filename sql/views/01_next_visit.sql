-- When a page was next edited, after this place in its history, by a person who was a regular by then.
CREATE OR REPLACE FUNCTION store.next_visit(changed_id bigint, place integer) RETURNS timestamptz
LANGUAGE sql STABLE PARALLEL SAFE
AS $$
SELECT revision.saved_at FROM store.edits AS later
INNER JOIN store.revisions AS revision ON later.rev_id = revision.rev_id
WHERE later.page_id = changed_id AND later.position > place AND (
    SELECT regular.since <= revision.saved_at AND editor.name !~* :policy_bot_name FROM store.regulars AS regular
    INNER JOIN store.editors AS editor ON regular.editor_id = editor.editor_id
    WHERE regular.editor_id = later.editor_id
)
ORDER BY later.position
LIMIT 1
$$;
