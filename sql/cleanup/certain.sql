-- The suspect edits that a list may rest on: confirmed ones, and unless :only_confirmed, those of an all but
-- certain offender. A verdict on a regular or a shared address says too little of any one edit.
CREATE TEMPORARY TABLE suspected ON COMMIT DROP AS
SELECT
    suspect.*,  -- noqa: AM04
    (suspect.is_clear_case OR suspect.own_score >= 0.5) AND NOT suspect.is_left_out AND (
        suspect.decision IS NOT NULL
        OR (NOT :only_confirmed AND suspect.is_by_offender AND verdict.probability >= :least)
    ) AS is_certain
FROM store.suspect_edits AS suspect
LEFT JOIN store.editor_verdicts AS verdict
    ON suspect.classification_id = verdict.classification_id AND suspect.editor_id = verdict.editor_id
WHERE
    suspect.classification_id = (SELECT store.current_classification())
    AND suspect.decision IS DISTINCT FROM 'benign';

CREATE INDEX ON suspected (rev_id);
CREATE INDEX ON suspected (page_id);
CREATE INDEX ON suspected (editor_id);

ANALYZE suspected;

CREATE TEMPORARY TABLE knowledge ON COMMIT DROP AS
WITH pasts AS (
    SELECT
        revision.parent_id IS NOT NULL OR edit.position > 1 AS has_past,
        suspected.rev_id IS NOT NULL AS is_suspect
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    LEFT JOIN suspected ON revision.rev_id = suspected.rev_id
)

SELECT
    range_agg(tstzrange(run.since, run.until)) AS known_times,
    max(run.until) AS known_until,
    -- Without parent ids, an export of current revisions looks as if each last editor had made the page.
    coalesce(bool_or(run.step = 'crawl wiki' AND run.since IS NULL), FALSE) OR (
        SELECT
            coalesce(
                avg(cast(pasts.has_past AS integer)) FILTER (WHERE NOT pasts.is_suspect) >= 0.1,
                bool_or(pasts.has_past),
                FALSE
            )
        FROM pasts
    ) AS knows_makers
FROM store.runs AS run
WHERE
    run.until IS NOT NULL AND run.finished_at IS NOT NULL
    AND (run.step = 'load files' OR (run.step = 'crawl wiki' AND run.error IS NULL));

-- The planner would take its one row for a thousand, and then pair each page with each suspect edit to save a sort.
ANALYZE knowledge;

CREATE TEMPORARY TABLE deleted_pages ON COMMIT DROP AS
SELECT DISTINCT page_id FROM store.deleted_revisions;

CREATE INDEX ON deleted_pages (page_id);

ANALYZE deleted_pages;
