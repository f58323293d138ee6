-- After take.sql: whose record has changed `since` when, and the `earliest_edit` of theirs that this concerns.
CREATE TEMPORARY TABLE changed_revisions ON COMMIT DROP AS
SELECT
    revision.rev_id,
    revision.editor_id,
    revision.saved_at
FROM changed_pages AS page
INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id AND page.since <= revision.saved_at;

ANALYZE changed_revisions;

CREATE TEMPORARY TABLE changed_editors ON COMMIT DROP AS
WITH concerned AS (
    SELECT
        editor_id,
        since,
        cast('-infinity' AS timestamptz) AS edited_at
    FROM taken_changes
    UNION ALL
    SELECT
        editor_id,
        saved_at AS since,
        saved_at AS edited_at
    FROM changed_revisions
    UNION ALL
    SELECT
        undone.editor_id,
        revert.saved_at AS since,
        undone.saved_at AS edited_at
    FROM changed_revisions AS revert
    INNER JOIN store.reverts AS undoing ON revert.rev_id = undoing.rev_id
    INNER JOIN store.revisions AS undone ON undoing.undone_id = undone.rev_id
    UNION ALL
    -- A revision replaces its outline, and may no longer name its author.
    SELECT
        outline.editor_id,
        outline.saved_at AS since,
        outline.saved_at AS edited_at
    FROM changed_revisions AS revision
    INNER JOIN store.contributions AS outline ON revision.rev_id = outline.rev_id
)

SELECT
    editor_id,
    min(since) AS since,
    min(edited_at) AS earliest_edit
FROM concerned
WHERE editor_id IS NOT NULL
GROUP BY editor_id;

ANALYZE changed_editors;
