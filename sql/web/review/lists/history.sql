-- The newest :most edits of the page :page_id.
SELECT
    'r' || rev_id AS case_key,
    count(*) OVER () AS total,
    coalesce(editor, 'A hidden editor') AS title,
    saved_at AS time,
    coalesce(store.quoted_deed(rev_id), comment) AS note
FROM analytics.revisions
WHERE page_id = :page_id
ORDER BY saved_at DESC, rev_id DESC
LIMIT :most;
