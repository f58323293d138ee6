-- The newest :most of the newcomers' edits that wait for a look.
WITH shown AS MATERIALIZED (
    SELECT
        revision.rev_id,
        revision.page_title,
        revision.editor,
        revision.saved_at,
        count(*) OVER () AS total
    FROM store.unreviewed_edits AS waiting
    INNER JOIN analytics.revisions AS revision ON waiting.rev_id = revision.rev_id
    ORDER BY revision.saved_at DESC, revision.rev_id DESC
    LIMIT :most
)

SELECT
    'r' || rev_id AS case_key,
    total,
    page_title AS title,
    saved_at AS time,
    concat(coalesce(editor, 'A hidden editor'), ' ', store.quoted_deed(rev_id)) AS note
FROM shown
ORDER BY saved_at DESC, rev_id DESC;
