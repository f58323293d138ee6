-- After fates/: the standing reverts whose cause is not sorted yet, with the two names that a rollback quotes.
WITH unsorted AS MATERIALIZED (
    SELECT
        undone.rev_id,
        undone.revert_id
    FROM current_fates AS undone
    LEFT JOIN store.revert_causes AS sorted ON undone.revert_id = sorted.rev_id
    WHERE undone.is_rejected AND sorted.rev_id IS NULL
)

SELECT DISTINCT ON (revert.rev_id)
    revert.rev_id,
    coalesce(revert.comment, '') AS summary,
    author.name AS author,
    coalesce(restored_author.name, '') AS restored_author
FROM unsorted AS undone
INNER JOIN store.edits AS edit ON undone.rev_id = edit.rev_id
INNER JOIN store.revisions AS revert ON undone.revert_id = revert.rev_id
INNER JOIN store.edits AS reverting ON revert.rev_id = reverting.rev_id
INNER JOIN store.editors AS author ON edit.editor_id = author.editor_id
LEFT JOIN store.edits AS restored ON reverting.restored_id = restored.rev_id
LEFT JOIN store.editors AS restored_author ON restored.editor_id = restored_author.editor_id
ORDER BY revert.rev_id ASC, edit.rev_id DESC;
