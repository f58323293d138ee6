-- The edits :rev_ids, and the suspect edits of the editors :editor_ids. Of an editor who has none, or if :is_blind, the
-- newest :most. What readers still see comes first.
WITH wanted AS MATERIALIZED (
    SELECT unnest(cast(:rev_ids AS bigint[])) AS rev_id
    UNION
    SELECT revision.rev_id FROM store.revisions AS revision
    WHERE revision.editor_id = any(cast(:editor_ids AS bigint[]))
),

ranked AS MATERIALIZED (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.editor_id,
        edit.kind,
        edit.score,
        edit.decision,
        edit.is_suspect,
        bool_or(edit.is_suspect) OVER (PARTITION BY edit.editor_id) AND NOT :is_blind AS has_suspects,
        row_number() OVER (PARTITION BY edit.editor_id ORDER BY edit.rev_id DESC) AS age
    FROM wanted
    INNER JOIN store.weighed_edits AS edit ON wanted.rev_id = edit.rev_id
    WHERE edit.classification_id = (SELECT store.current_classification())
),

deleted AS MATERIALIZED (
    SELECT DISTINCT gone.page_id FROM store.deleted_revisions AS gone
)

SELECT
    ranked.rev_id,
    ranked.page_id,
    page.title,
    ranked.editor_id,
    ranked.kind,
    ranked.decision,
    ranked.is_suspect,
    coalesce(content.domains || content.contacts, '{}') AS pointers,
    CASE
        WHEN deleted.page_id IS NOT NULL THEN 'deleted'
        WHEN survival.stands THEN 'stands'
        WHEN fate.rev_id IS NOT NULL THEN 'reverted'
        WHEN NOT survival.stands THEN 'removed'
    END AS fate
FROM ranked
INNER JOIN store.pages AS page ON ranked.page_id = page.page_id
LEFT JOIN store.edit_contents AS content ON ranked.rev_id = content.rev_id
LEFT JOIN store.survivals AS survival ON ranked.rev_id = survival.rev_id
LEFT JOIN store.fates AS fate ON ranked.rev_id = fate.rev_id AND fate.valid_until IS NULL
LEFT JOIN deleted ON ranked.page_id = deleted.page_id
WHERE
    cast(:rev_ids AS bigint[]) <> '{}'
    OR CASE WHEN ranked.has_suspects THEN ranked.is_suspect ELSE ranked.age <= :most END
ORDER BY
    (NOT :is_blind AND ranked.decision IS NULL) DESC,
    (NOT :is_blind AND survival.stands AND deleted.page_id IS NULL) IS TRUE DESC,
    CASE WHEN NOT :is_blind THEN ranked.score END DESC NULLS LAST,
    ranked.rev_id DESC;
