-- The newest :most first edits of accounts that Lift Wing has not been asked about, in small batches.
WITH unasked AS (
    SELECT
        edit.rev_id,
        row_number() OVER (ORDER BY edit.rev_id DESC) AS number
    FROM store.first_edits AS edit
    INNER JOIN store.editors AS editor ON edit.editor_id = editor.editor_id
    LEFT JOIN store.liftwing_scores AS asked ON edit.rev_id = asked.rev_id
    WHERE asked.rev_id IS NULL AND editor.kind <> 'ip'
)

SELECT array_agg(rev_id) AS rev_ids
FROM unasked
WHERE number <= :most
GROUP BY number / 50;
