-- The newest :most changes of :editor_id that the gate held up. Of the same change sent again, only the last counts.
WITH tries AS (
    SELECT DISTINCT ON (tried.page_title, tried.moved_from, tried.added, tried.removed) tried.*
    FROM store.held_up AS held
    INNER JOIN store.gate_checks AS tried ON held.check_id = tried.check_id
    WHERE held.editor_id = :editor_id
    ORDER BY tried.page_title ASC, tried.moved_from ASC, tried.added ASC, tried.removed ASC, tried.check_id DESC
)

SELECT
    tries.*,  -- noqa: AM04
    count(*) OVER () AS total,
    tries.action = 'challenge' AND EXISTS (
        SELECT 1 FROM store.revisions AS revision
        INNER JOIN store.pages AS page ON revision.page_id = page.page_id
        WHERE
            revision.editor_id = tries.editor_id AND page.title = tries.page_title
            AND revision.saved_at - tries.checked_at BETWEEN '-10 seconds' AND '10 seconds'
    ) AS was_saved,
    decision.label AS decision,
    decision.batch_id,
    decision.decided_by,
    decision.decided_at
FROM tries
LEFT JOIN store.decisions AS decision ON tries.editor_id = decision.editor_id AND decision.undone_at IS NULL
ORDER BY tries.check_id DESC
LIMIT :most;
