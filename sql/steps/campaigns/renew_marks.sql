-- The marks of the accounts whose first edits have changed. A trusted regular needs none.
CREATE TEMPORARY TABLE unmarked ON COMMIT DROP AS
WITH marked AS (
    UPDATE store.early_accounts AS account SET is_marked = TRUE
    WHERE
        NOT account.is_marked AND account.editor_id NOT IN (
            SELECT trusted.editor_id FROM store.trusted_regulars AS trusted
            WHERE trusted.classification_id = :classification_id
        )
    RETURNING account.editor_id
)

SELECT editor_id FROM marked;

ANALYZE unmarked;

DELETE FROM store.marks
WHERE editor_id IN (SELECT unmarked.editor_id FROM unmarked);

INSERT INTO store.marks (mark, editor_id, rev_id)
SELECT used.*  -- noqa: AM04
FROM (
    SELECT array_agg(edit.rev_id) AS rev_ids FROM store.first_edits AS edit
    INNER JOIN unmarked ON edit.editor_id = unmarked.editor_id
    WHERE edit.content_digest IS NOT NULL
    GROUP BY edit.editor_id
) AS own
CROSS JOIN store.marks_of(own.rev_ids) AS used;

ANALYZE store.marks;
