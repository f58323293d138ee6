-- Every edit with a known author, oldest first, and when each thing that became of it was first known, in seconds.
-- state/facts.sql gives the same things as they are now. A regular counts from the moment of becoming one.
SELECT
    edit.editor_id,
    editor.name,
    editor.kind,
    edit.rev_id,
    cast(date_part('epoch', revision.saved_at) AS bigint) AS time,
    page.title,
    page.namespace,
    revision.size,
    content.size_change,
    coalesce(content.domains || content.contacts <> '{}' OR content.hiding IS NOT NULL, FALSE) AS has_links,
    coalesce(content.previous_id >= 0, FALSE) AS has_content,
    edit.restored_id IS NOT NULL AS is_revert,
    CASE
        WHEN edit.position = 1 AND revision.comment LIKE '%[[%' THEN store.is_left_by_move(edit.rev_id)
        ELSE FALSE
    END AS is_left_by_move,
    regular.editor_id IS NOT NULL AS is_regular,
    coalesce(content.domains || content.contacts, '{}') AS pointers,
    array(
        SELECT used.pointer FROM unnest(content.domains || content.contacts) AS used (pointer)
        WHERE NOT EXISTS (
            SELECT 1 FROM store.known_terms AS known
            WHERE known.term = hashtextextended(used.pointer, 0) AND known.known_at < revision.saved_at
        )
    ) AS rare_pointers,
    CASE WHEN regular.editor_id IS NULL THEN content.bands END AS bands,
    CASE WHEN regular.editor_id IS NULL THEN content.terms END AS terms,
    CASE
        WHEN regular.editor_id IS NULL THEN date_part('epoch', store.next_visit(edit.page_id, edit.position))
    END AS seen_at,
    date_part('epoch', wiped.saved_at) AS wiped_at,
    date_part('epoch', undone.saved_at) AS reverted_at,
    date_part('epoch', undone.rejected_at) AS rejected_at,
    undone.cause AS revert_cause,
    date_part('epoch', deleted.logged_at) AS deleted_at,
    deleted.cause AS deletion_cause
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
INNER JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
INNER JOIN store.pages AS page ON edit.page_id = page.page_id
LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id AND revision.saved_at > regular.since
LEFT JOIN store.deleted_edits AS deleted ON edit.rev_id = deleted.rev_id
LEFT JOIN LATERAL (
    SELECT
        undoing.saved_at,
        CASE
            WHEN undoing.author_id IS NULL OR edit.restored_id IS NOT NULL THEN NULL
            WHEN reverter.editor_id IS NOT NULL THEN undoing.saved_at
            ELSE store.next_visit(revert.page_id, revert.position)
        END AS rejected_at,
        CASE WHEN reverter.editor_id IS NOT NULL OR named.cause = 'explained' THEN named.cause END AS cause
    FROM store.reverts AS undoing
    INNER JOIN store.edits AS revert ON undoing.rev_id = revert.rev_id
    LEFT JOIN store.regulars AS reverter ON revert.editor_id = reverter.editor_id AND undoing.saved_at >= reverter.since
    LEFT JOIN store.revert_causes AS named ON undoing.rev_id = named.rev_id
    WHERE undoing.undone_id = edit.rev_id
    ORDER BY revert.position
    LIMIT 1
) AS undone ON TRUE
LEFT JOIN LATERAL (
    SELECT min(removals.saved_at) AS saved_at
    FROM (
        SELECT
            removing.saved_at,
            sum(removal.words_deleted + removal.words_replaced) OVER (ORDER BY remover.position) AS words
        FROM store.edits AS remover
        INNER JOIN store.interactions AS removal
            ON remover.rev_id = removal.rev_id AND edit.editor_id = removal.target_id
        INNER JOIN store.revisions AS removing ON remover.rev_id = removing.rev_id
        INNER JOIN store.regulars AS wiper ON remover.editor_id = wiper.editor_id AND removing.saved_at >= wiper.since
        WHERE
            regular.editor_id IS NULL AND content.terms <> '{}'
            AND remover.page_id = edit.page_id AND remover.position BETWEEN edit.position + 1 AND edit.position + 5
    ) AS removals
    WHERE removals.words >= cardinality(content.terms)
) AS wiped ON TRUE
ORDER BY revision.saved_at, edit.rev_id;
