-- The survival rules: an edit is judged by its fate. Makes ballot_changes from changed_pages.
-- A turn is a run of standing edits by one editor. Its witnesses are among the next :turns_ahead turns,
-- so the count starts that many turns before the change.
CREATE TEMPORARY TABLE recounted_pages ON COMMIT DROP AS
SELECT
    page.page_id,
    coalesce((
        SELECT turn.position FROM store.edit_ballots AS turn
        WHERE
            turn.page_id = page.page_id AND turn.ballots > 0 AND turn.position <= (
                SELECT unchanged.position
                FROM store.revisions AS revision
                INNER JOIN store.edits AS unchanged ON revision.rev_id = unchanged.rev_id
                WHERE revision.page_id = page.page_id AND revision.saved_at < page.since
                ORDER BY revision.saved_at DESC, revision.rev_id DESC
                LIMIT 1
            )
        ORDER BY turn.position DESC
        LIMIT 1 OFFSET :turns_ahead - 1
    ), 1) AS position
FROM changed_pages AS page;

ANALYZE recounted_pages;
