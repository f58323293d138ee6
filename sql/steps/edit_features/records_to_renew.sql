-- After changed_editors.sql: those editors in batches of about :batch_size edits, and the edits of hidden authors.
WITH sized AS (
    SELECT
        changed.editor_id,
        changed.since,
        sum((
            SELECT count(*) + 1 FROM store.revisions AS revision
            WHERE revision.editor_id = changed.editor_id AND revision.saved_at >= changed.since
        )) OVER (ORDER BY changed.editor_id) AS edits
    FROM changed_editors AS changed
)

SELECT
    cast(array_agg(editor_id) AS text) AS editor_ids,
    cast(array_agg(since) AS text) AS times,
    '{}' AS rev_ids
FROM sized
GROUP BY floor(edits / :batch_size)
UNION ALL
SELECT
    '{}' AS editor_ids,
    '{}' AS times,
    cast(array_agg(rev_id) AS text) AS rev_ids
FROM changed_revisions
WHERE editor_id IS NULL
GROUP BY rev_id / 1000000;
