-- At random, :most flagged editors and as many other newcomers.
-- One who is decided already counts by that decision: leaving such editors out would leave the hard cases.
WITH shuffled AS (
    SELECT
        verdict.editor_id,
        verdict.verdict IN ('spammer', 'vandal') AS was_flagged,
        row_number() OVER (PARTITION BY verdict.verdict IN ('spammer', 'vandal') ORDER BY random()) AS place
    FROM store.editor_verdicts AS verdict
    INNER JOIN store.editors AS editor ON verdict.editor_id = editor.editor_id
    LEFT JOIN store.regulars AS regular ON verdict.editor_id = regular.editor_id
    LEFT JOIN store.verdict_samples AS drawn ON verdict.editor_id = drawn.editor_id
    WHERE
        verdict.classification_id = (SELECT store.current_classification()) AND drawn.editor_id IS NULL
        AND verdict.edits > 0 AND (regular.editor_id IS NULL OR verdict.verdict IN ('spammer', 'vandal'))
)

INSERT INTO store.verdict_samples (editor_id, was_flagged)
SELECT
    editor_id,
    was_flagged
FROM shuffled
WHERE place <= :most
ON CONFLICT DO NOTHING;
