-- What store/changes/ would make of the edits :rev_ids alone. The notes stay for the next classification.
CREATE TEMPORARY TABLE changed_revisions ON COMMIT DROP AS
SELECT
    rev_id,
    editor_id,
    saved_at
FROM store.revisions
WHERE rev_id = any(cast(:rev_ids AS bigint[]));

CREATE TEMPORARY TABLE changed_editors ON COMMIT DROP AS
SELECT
    editor_id,
    min(saved_at) AS since
FROM changed_revisions
WHERE editor_id IS NOT NULL
GROUP BY editor_id;

ANALYZE changed_revisions, changed_editors;
