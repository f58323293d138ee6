-- One batch of decisions: :editor_labels on :editor_ids, and :edit_labels on :rev_ids. The batch takes a decision's id.
WITH batch AS (
    SELECT nextval(pg_get_serial_sequence('store.decisions', 'decision_id')) AS batch_id
),

decided AS (
    INSERT INTO store.decisions (batch_id, editor_id, rev_id, label, decided_by, covers_after)
    SELECT
        batch.batch_id,
        given.editor_id,
        NULL AS rev_id,
        given.label,
        :patroller AS decided_by,
        CASE
            WHEN :is_itemised
                THEN (
                    SELECT max(revision.saved_at) FROM store.revisions AS revision
                    WHERE revision.editor_id = given.editor_id
                )
        END AS covers_after
    FROM batch
    CROSS JOIN unnest(cast(:editor_ids AS bigint[]), cast(:editor_labels AS text[])) AS given (editor_id, label)
    UNION ALL
    SELECT
        batch.batch_id,
        NULL AS editor_id,
        given.rev_id,
        given.label,
        :patroller AS decided_by,
        NULL AS covers_after
    FROM batch
    CROSS JOIN unnest(cast(:rev_ids AS bigint[]), cast(:edit_labels AS text[])) AS given (rev_id, label)
),

left_out AS (
    INSERT INTO store.spared (batch_id, pointer)
    SELECT
        batch.batch_id,
        unnest(cast(:pointers AS text[])) AS pointer
    FROM batch
)

SELECT batch_id FROM batch;
