-- A name goes when the last thing that showed it has been hidden.
DELETE FROM store.editors AS editor
WHERE
    editor.editor_id = any(cast(:editor_ids AS bigint[]))
    AND NOT EXISTS (
        SELECT 1 FROM store.revisions AS revision
        WHERE revision.editor_id = editor.editor_id
    )
    AND NOT EXISTS (
        SELECT 1 FROM store.ballots AS ballot
        WHERE ballot.source_id = editor.editor_id OR ballot.target_id = editor.editor_id
    );
