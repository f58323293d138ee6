-- Pages that are still there and begin, as far as is known, with certain spam or confirmed vandalism.
WITH live_pages AS NOT MATERIALIZED (
    SELECT page.* FROM store.pages AS page
    WHERE NOT EXISTS (
        SELECT 1 FROM deleted_pages AS deleted
        WHERE deleted.page_id = page.page_id
    )
)

SELECT
    page.page_id,
    page.title,
    page.namespace,
    first.rev_id,
    editor.name AS editor,
    first.decision,
    coalesce(nullif(survival.excerpt, ''), store.deed(first.rev_id)) AS excerpt,
    array_to_string(store.in_words(first.grounds, first.rev_id, first.editor_id), ' ') AS reasons,
    history.is_whole AND knowledge.knows_makers AND (
        -- Someone may have rewritten it on days that no dump or crawl covers.
        tstzrange(least(page.titled_at, knowledge.known_until), knowledge.known_until) <@ knowledge.known_times
        OR knowledge.known_until IS NULL
    ) AND NOT EXISTS (
        SELECT 1 FROM store.pending_pages AS pending
        WHERE pending.page_id = page.page_id
    ) AS is_known,
    history.other_ids,
    exists(
        SELECT 1 FROM live_pages AS namesake
        WHERE namesake.title = page.title AND namesake.page_id <> page.page_id
    ) AS has_namesake
FROM suspected AS first
CROSS JOIN knowledge
INNER JOIN live_pages AS page ON first.page_id = page.page_id
LEFT JOIN store.editors AS editor ON first.editor_id = editor.editor_id
LEFT JOIN store.survivals AS survival ON first.rev_id = survival.rev_id
CROSS JOIN
    LATERAL (
        SELECT
            bool_and(edit.is_attributable AND revision.text_run_id IS NOT NULL) AS is_whole,
            coalesce(array_agg(edit.rev_id) FILTER (
                WHERE dismissal.label = 'benign' OR suspect.is_left_out
                OR (
                    suspect.is_certain IS NOT TRUE
                    AND (edit.editor_id = first.editor_id AND first.is_by_offender) IS NOT TRUE
                    -- A second account's few words of padding do not save spam that still stands.
                    AND (
                        first.kind = 'spam' AND survival.stands AND padder.edits = 1 AND padder.verdict <> 'benign'
                        AND content.size_change BETWEEN 0 AND :policy_substantial_bytes
                    ) IS NOT TRUE
                )
            ), '{}') AS other_ids
        FROM store.edits AS edit
        INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
        LEFT JOIN suspected AS suspect ON edit.rev_id = suspect.rev_id
        LEFT JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
        LEFT JOIN store.editor_verdicts AS padder
            ON first.classification_id = padder.classification_id AND edit.editor_id = padder.editor_id
        LEFT JOIN store.decisions AS dismissal ON edit.rev_id = dismissal.rev_id AND dismissal.undone_at IS NULL
        WHERE edit.page_id = page.page_id
    ) AS history
WHERE
    first.position = 1 AND first.is_certain AND first.is_clear_case
    AND (first.kind = 'spam' OR first.decision IS NOT NULL)
ORDER BY page.title, page.page_id;
