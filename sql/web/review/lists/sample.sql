-- The drawn editors who wait for a decision, in an order that says nothing of their verdicts.
SELECT
    's' || drawn.editor_id AS case_key,
    count(*) OVER () AS total,
    editor.name AS title
FROM store.verdict_samples AS drawn
INNER JOIN store.editors AS editor ON drawn.editor_id = editor.editor_id
LEFT JOIN store.decisions AS decision ON drawn.editor_id = decision.editor_id AND decision.undone_at IS NULL
WHERE decision.label IS NULL
ORDER BY drawn.drawn_at, hashint8extended(drawn.editor_id, 1)
LIMIT :most;
