-- Edits of changed_pages that were not compared with the revision now before them, in runs along each page.
WITH maybe_renamed AS (
    SELECT edit.rev_id FROM changed_pages AS page
    INNER JOIN store.edits AS edit ON page.page_id = edit.page_id AND edit.position = 1
    UNION
    SELECT revision.rev_id FROM changed_pages AS page
    INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id AND page.since <= revision.saved_at
),

lacking AS (
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.position
    FROM changed_pages AS page
    INNER JOIN store.scorable_edits AS edit ON page.page_id = edit.page_id AND page.since <= edit.saved_at
    LEFT JOIN store.edit_changes AS held ON edit.rev_id = held.rev_id
    -- A restored edit lacks its quotation.
    WHERE edit.has_texts AND (held.previous_id IS DISTINCT FROM coalesce(edit.previous_id, 0) OR held.deed IS NULL)
    UNION ALL
    -- A page whose past is not loaded is read whole.
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.position
    FROM changed_pages AS page
    INNER JOIN store.edits AS edit ON page.page_id = edit.page_id AND edit.position = 1
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.edit_contents AS held ON edit.rev_id = held.rev_id
    WHERE NOT edit.is_attributable AND revision.text_run_id IS NOT NULL AND held.previous_id IS DISTINCT FROM -1
    UNION
    -- Its author was renamed, or a move that was loaded late shows the title under which the page was made.
    SELECT
        edit.rev_id,
        edit.page_id,
        edit.position
    FROM maybe_renamed AS renamed
    INNER JOIN store.edit_contents AS held ON renamed.rev_id = held.rev_id
    INNER JOIN store.edits AS edit ON held.rev_id = edit.rev_id
    INNER JOIN store.revisions AS revision ON held.rev_id = revision.rev_id
    CROSS JOIN store.naming_of(edit, revision.comment) AS naming
    WHERE revision.text_run_id IS NOT NULL AND held.naming_digest IS DISTINCT FROM naming.digest
),

batched AS (
    SELECT
        rev_id,
        row_number() OVER (ORDER BY page_id, position) / :batch_size AS batch
    FROM lacking
)

SELECT array_agg(rev_id) AS rev_ids
FROM batched
GROUP BY batch;
