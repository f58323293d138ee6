-- Editors, pages, domains and contacts that match :pattern. Its letters name both their cases, whatever the locale.
WITH pointers AS (
    SELECT
        edit.editor_id,
        min(regexp_replace(given.pointer, '^[a-z]+:', '')) AS pointer
    FROM store.edit_contents AS content
    INNER JOIN store.edits AS edit ON content.rev_id = edit.rev_id
    CROSS JOIN LATERAL unnest(content.domains || content.contacts) AS given (pointer)
    WHERE
        (content.domains <> '{}' OR content.contacts <> '{}') AND edit.restored_id IS NULL
        AND (given.pointer ~ :pattern OR given.pointer = any(cast(:pointers AS text[])) OR given.pointer ~ :digits)
    GROUP BY edit.editor_id
),

found AS (
    SELECT
        'e' || editor.editor_id AS case_key,
        NULL AS page_id,
        editor.name AS title,
        coalesce(decision.label, nullif(verdict.verdict, 'unknown')) AS kind,
        coalesce('An editor who gave ' || pointers.pointer || '.', 'An editor.') AS note
    FROM store.editors AS editor
    LEFT JOIN pointers ON editor.editor_id = pointers.editor_id
    LEFT JOIN store.editor_verdicts AS verdict
        ON editor.editor_id = verdict.editor_id AND verdict.classification_id = (SELECT store.current_classification())
    LEFT JOIN store.decisions AS decision ON editor.editor_id = decision.editor_id AND decision.undone_at IS NULL
    WHERE editor.name ~ :pattern OR pointers.editor_id IS NOT NULL
    UNION ALL
    SELECT
        NULL AS case_key,
        page.page_id,
        page.title,
        NULL AS kind,
        'A page.' AS note
    FROM store.pages AS page
    WHERE page.title ~ :pattern
)

SELECT
    found.*,  -- noqa: AM04
    count(*) OVER () AS total
FROM found
ORDER BY length(found.title), found.title, found.case_key, found.page_id
LIMIT :most;
