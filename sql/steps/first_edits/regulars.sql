-- Who became a regular at or after the oldest change. Only what an editor had done by then counts.
DELETE FROM store.regulars
WHERE since >= cast(:since AS timestamptz);

WITH candidates AS (
    SELECT DISTINCT revision.editor_id
    FROM store.revisions AS revision
    LEFT JOIN store.regulars AS held ON revision.editor_id = held.editor_id
    WHERE held.editor_id IS NULL AND revision.saved_at >= cast(:since AS timestamptz)
),

records AS (
    SELECT
        revision.editor_id,
        revision.saved_at,
        count(*) OVER own AS edits,
        revision.saved_at - min(revision.saved_at) OVER own AS age,
        -- A page without its past has everyone's links, which count only if it is not woven into the wiki.
        count(*) FILTER (
            WHERE link.domains <> '{}' AND (edit.is_attributable OR link.pages || link.categories = '{}')
        ) OVER own AS link_drops
    FROM candidates
    INNER JOIN store.revisions AS revision ON candidates.editor_id = revision.editor_id
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    LEFT JOIN store.edit_links AS link ON revision.rev_id = link.rev_id
    WHERE NOT revision.text_hidden
    WINDOW own AS (PARTITION BY revision.editor_id ORDER BY revision.saved_at)
)

INSERT INTO store.regulars (editor_id, since)
SELECT
    editor_id,
    min(saved_at) AS since
FROM records
WHERE edits >= :policy_regular_edits AND age >= make_interval(days => :policy_regular_days) AND 2 * link_drops <= edits
GROUP BY editor_id;

ANALYZE store.regulars;
