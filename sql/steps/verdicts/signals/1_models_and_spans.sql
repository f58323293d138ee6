-- The classification's models, and how much and until when each editor has edited.
CREATE TEMPORARY TABLE used ON COMMIT DROP AS
SELECT
    model.kind,
    model.model_id,
    model.threshold
FROM store.classification_models AS chosen
INNER JOIN store.models AS model ON chosen.model_id = model.model_id
WHERE chosen.classification_id = :classification_id;

CREATE TEMPORARY TABLE spans ON COMMIT DROP AS
SELECT
    revision.editor_id,
    count(*) AS edits,
    max(revision.saved_at) AS last_edit_at
FROM store.revisions AS revision
GROUP BY revision.editor_id;

ANALYZE used, spans;
