-- Of :rev_ids and the revisions from :since to :until: those by editors outside the user groups :groups, and their
-- parents, that lack a text.
WITH others AS (
    SELECT
        revision.rev_id,
        revision.parent_id,
        revision.page_id
    FROM store.revisions AS revision
    LEFT JOIN store.accounts AS account ON revision.editor_id = account.editor_id
    WHERE
        (
            (revision.saved_at >= coalesce(cast(:since AS timestamptz), '-infinity') AND revision.saved_at < :until)
            OR revision.rev_id = any(cast(:rev_ids AS bigint[]))
        )
        AND NOT coalesce(account.groups && cast(:groups AS text[]), FALSE)
),

wanted AS (
    SELECT
        rev_id,
        page_id
    FROM others
    UNION
    SELECT
        parent_id AS rev_id,
        page_id
    FROM others
    WHERE parent_id IS NOT NULL
)

SELECT wanted.rev_id FROM wanted
LEFT JOIN store.revisions AS held ON wanted.rev_id = held.rev_id
WHERE held.text_run_id IS NULL AND held.text_hidden IS NOT TRUE
ORDER BY wanted.page_id, wanted.rev_id;
