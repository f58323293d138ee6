-- The edits of the editors :editor_ids after the matching :times, in order, and what has become of each.
WITH own AS MATERIALIZED (
    SELECT
        revision.editor_id,
        revision.rev_id,
        revision.saved_at,
        revision.size,
        edit.page_id,
        edit.position,
        edit.restored_id IS NOT NULL AS is_revert,
        CASE
            WHEN edit.position = 1 AND revision.comment LIKE '%[[%' THEN store.is_left_by_move(edit.rev_id)
            ELSE FALSE
        END AS is_left_by_move,
        witness.editor_id IS NOT NULL AS is_by_witness
    FROM unnest(cast(:editor_ids AS bigint[]), cast(:times AS timestamptz[])) AS wanted (editor_id, after)
    INNER JOIN store.revisions AS revision
        ON wanted.editor_id = revision.editor_id AND coalesce(wanted.after, '-infinity') < revision.saved_at
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    LEFT JOIN store.witnesses AS witness ON wanted.editor_id = witness.editor_id
),

seen AS MATERIALIZED (
    SELECT
        pages.page_id,
        (
            SELECT edit.position FROM store.edits AS edit
            INNER JOIN store.witnesses AS witness ON edit.editor_id = witness.editor_id AND witness.reads
            WHERE edit.page_id = pages.page_id
            ORDER BY edit.position DESC
            LIMIT 1
        ) AS position
    FROM (
        SELECT DISTINCT own.page_id FROM own
        WHERE NOT own.is_by_witness
    ) AS pages
)

SELECT
    own.editor_id,
    own.rev_id,
    cast(date_part('epoch', own.saved_at) AS bigint) AS time,
    page.title,
    page.namespace,
    own.size,
    content.size_change,
    -- A move is one deed, though it also leaves a redirect.
    CASE WHEN NOT own.is_left_by_move THEN scored.score END AS score,
    coalesce(content.domains || content.contacts <> '{}' OR content.hiding IS NOT NULL, FALSE) AS has_links,
    CASE WHEN content.previous_id < 0 THEN store.is_lone_work(own.rev_id) ELSE content.rev_id IS NOT NULL END
        AS has_content,
    own.is_revert,
    own.is_by_witness OR coalesce(own.position <= seen.position, FALSE) AS is_seen,
    NOT own.is_by_witness AND fate.rev_id IS NULL AND (
        SELECT wiped.rev_id FROM store.wiped_edits AS wiped
        WHERE wiped.rev_id = own.rev_id
    ) IS NOT NULL AS is_wiped,
    fate.rev_id IS NOT NULL AS is_undone,
    fate.revert_id IS NOT NULL AS is_reverted,
    coalesce(fate.is_rejected, FALSE) AND (fate.revert_id IS NULL OR named.rev_id IS NOT NULL) AS is_rejected,
    named.cause AS revert_cause,
    CASE
        WHEN fate.rev_id IS NOT NULL
            THEN (
                SELECT deleted.cause FROM store.deleted_edits AS deleted
                WHERE deleted.page_id = own.page_id AND deleted.rev_id = own.rev_id
            )
    END AS deletion_cause,
    dismissal.rev_id IS NOT NULL AS is_dismissed
FROM own
INNER JOIN store.pages AS page ON own.page_id = page.page_id
LEFT JOIN seen ON own.page_id = seen.page_id
LEFT JOIN store.edit_contents AS content ON own.rev_id = content.rev_id
LEFT JOIN store.edit_scores AS scored ON own.rev_id = scored.rev_id AND scored.model_id = :model_id
LEFT JOIN store.fates AS fate ON own.rev_id = fate.rev_id AND fate.valid_until IS NULL
LEFT JOIN LATERAL (
    SELECT heeded.* FROM store.heeded_reverts AS heeded
    WHERE heeded.rev_id = fate.revert_id AND fate.is_rejected
    LIMIT 1  -- noqa: AM09
) AS named ON TRUE
LEFT JOIN store.decisions AS dismissal
    ON own.rev_id = dismissal.rev_id AND dismissal.undone_at IS NULL AND dismissal.label = 'benign'
ORDER BY own.editor_id, own.saved_at, own.rev_id;
