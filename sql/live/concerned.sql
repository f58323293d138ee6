-- The editors whose verdicts the edits :rev_ids may change, and whether those may change the fate of any edit.
WITH changed AS (
    SELECT
        revision.rev_id,
        revision.page_id,
        revision.saved_at,
        revision.editor_id,
        coalesce(witness.reads, FALSE) AS may_see,
        edit.is_unchanged
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    LEFT JOIN store.witnesses AS witness ON revision.editor_id = witness.editor_id
    WHERE revision.rev_id = any(cast(:rev_ids AS bigint[]))
)

SELECT
    editor_id,
    is_unchanged OR (
        SELECT count(*) > 0 FROM store.fates AS fate
        WHERE fate.page_id = changed.page_id
    ) AS concerns_fates
FROM changed
UNION
SELECT
    edit.editor_id,
    FALSE AS concerns_fates
FROM changed
CROSS JOIN store.edits_concerned(changed.page_id, changed.saved_at, changed.may_see) AS edit
UNION
SELECT
    undoing.author_id AS editor_id,
    TRUE AS concerns_fates
FROM changed
INNER JOIN store.reverts AS undoing ON changed.rev_id = undoing.rev_id;
