-- The page's record looks 20 edits back.
CREATE TEMPORARY TABLE tail_starts ON COMMIT DROP AS
SELECT
    page_id,
    min(position) - 20 AS position
FROM stale_edits
GROUP BY page_id;

ANALYZE stale_edits, tail_starts;

CREATE TEMPORARY TABLE tails ON COMMIT DROP AS
SELECT
    edit.rev_id,
    edit.page_id,
    edit.editor_id,
    edit.position,
    edit.previous_id,
    revision.is_minor,
    revision.saved_at,
    edit.restored_id IS NOT NULL AS is_revert,
    editor.kind IN ('ip', 'temporary') AS is_anonymous,
    hashtext(coalesce(revision.comment, E'\n')) AS comment_hash
FROM tail_starts AS tail
INNER JOIN store.edits AS edit ON tail.page_id = edit.page_id AND tail.position <= edit.position
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN store.editors AS editor ON edit.editor_id = editor.editor_id;

CREATE TEMPORARY TABLE before_tails ON COMMIT DROP AS
SELECT
    edit.page_id,
    edit.editor_id,
    count(*) AS edits
FROM tail_starts AS tail
INNER JOIN store.edits AS edit ON tail.page_id = edit.page_id AND tail.position > edit.position
INNER JOIN changed_editors AS changed ON edit.editor_id = changed.editor_id
WHERE tail.position > 1
GROUP BY edit.page_id, edit.editor_id;

ANALYZE tails, before_tails;
