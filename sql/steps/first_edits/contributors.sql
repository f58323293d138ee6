-- Who became a contributor at or after the oldest change. Only what an editor had done by then counts.
DELETE FROM store.contributors
WHERE since >= cast(:since AS timestamptz);

WITH candidates AS (
    SELECT DISTINCT revision.editor_id
    FROM store.revisions AS revision
    LEFT JOIN store.contributors AS held ON revision.editor_id = held.editor_id
    WHERE held.editor_id IS NULL AND revision.saved_at >= cast(:since AS timestamptz)
),

records AS (
    SELECT
        work.editor_id,
        work.saved_at,
        count(*) OVER own AS edits,
        work.saved_at - min(work.saved_at) OVER own AS age,
        count(*) FILTER (WHERE work.drops_link) OVER own AS link_drops,
        count(*) FILTER (WHERE work.is_large AND NOT work.drops_link) OVER own AS substantial
    FROM candidates
    INNER JOIN store.works AS work ON candidates.editor_id = work.editor_id
    WINDOW own AS (PARTITION BY work.editor_id ORDER BY work.saved_at)
)

INSERT INTO store.contributors (editor_id, since)
SELECT
    editor_id,
    min(saved_at) AS since
FROM records
WHERE
    edits >= :policy_regular_edits AND age >= make_interval(days => :policy_regular_days)
    AND 2 * link_drops <= edits AND substantial >= :policy_works_seen
GROUP BY editor_id;

ANALYZE store.contributors;
