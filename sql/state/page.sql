-- The newest revisions of the page :title, oldest first, and how often :editor_id has edited it.
WITH page AS (
    SELECT named.page_id FROM store.pages AS named
    WHERE
        named.title = :title AND (
            SELECT deleted.page_id FROM store.deleted_revisions AS deleted
            WHERE deleted.page_id = named.page_id
            LIMIT 1  -- noqa: AM09
        ) IS NULL
    ORDER BY named.titled_at DESC, named.page_id DESC
    LIMIT 1
)

SELECT
    edit.page_id,
    edit.position,
    edit.revert_marks,
    edit.restored_id IS NOT NULL AS is_revert,
    cast(date_part('epoch', revision.saved_at) AS bigint) AS time,
    revision.editor_id,
    editor.kind,
    revision.sha1,
    coalesce((
        SELECT own.own_edits + 1 FROM store.edits AS own
        WHERE own.page_id = (SELECT page.page_id FROM page) AND own.editor_id = :editor_id
        ORDER BY own.position DESC
        LIMIT 1
    ), 0) AS own_edits
FROM (
    SELECT newest.* FROM store.edits AS newest
    WHERE newest.page_id = (SELECT page.page_id FROM page)
    ORDER BY newest.position DESC
    LIMIT :most
) AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
ORDER BY edit.position;
