-- A run is numbered by its first revision, so the erased runs of :rev_ids must make way for their texts to come back.
WITH runs AS (
    SELECT
        run.text_run_id,
        first.page_id,
        (SELECT least(0, min(lowest.text_run_id)) FROM store.text_runs AS lowest) - row_number() OVER () AS spare_id,
        exists(
            SELECT 1 FROM store.revisions AS other
            WHERE other.page_id = first.page_id AND other.text_run_id = run.text_run_id
        ) AS is_in_use
    FROM store.text_runs AS run
    INNER JOIN store.revisions AS first ON run.text_run_id = first.rev_id
    WHERE first.rev_id = any(cast(:rev_ids AS bigint[])) AND first.text_run_id IS NULL
),

dropped AS (
    DELETE FROM store.text_runs AS held
    USING runs
    WHERE held.text_run_id = runs.text_run_id AND NOT runs.is_in_use
),

renumbered AS (
    UPDATE store.text_runs AS held SET text_run_id = runs.spare_id
    FROM runs
    WHERE held.text_run_id = runs.text_run_id AND runs.is_in_use
)

UPDATE store.revisions AS held SET text_run_id = runs.spare_id
FROM runs
WHERE held.page_id = runs.page_id AND held.text_run_id = runs.text_run_id;
