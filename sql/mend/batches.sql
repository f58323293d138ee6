SELECT
    batch.batch_id,
    batch.finished_at,
    min(logged.started_at) AS started_at,
    string_agg(DISTINCT logged.ordered_by, ', ') AS ordered_by,
    count(*) FILTER (WHERE logged.outcome = 'done') AS done,
    count(*) FILTER (WHERE logged.outcome <> 'done') AS not_done,
    count(logged.undone_at) AS undone
FROM store.mend_batches AS batch
INNER JOIN store.mend_actions AS logged ON batch.batch_id = logged.batch_id
GROUP BY batch.batch_id
ORDER BY batch.batch_id DESC
LIMIT :most;
