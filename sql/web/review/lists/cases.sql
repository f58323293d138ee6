-- The :most worst open cases. Those with standing damage come first.
WITH shown AS MATERIALIZED (
    SELECT
        open_cases.*,
        count(*) OVER () AS total,
        row_number() OVER (
            ORDER BY
                open_cases.pages > 0 DESC, round(cast(open_cases.score AS numeric), 1) DESC NULLS LAST,
                open_cases.pages DESC, open_cases.score DESC, open_cases.case_key ASC
        ) AS place
    FROM store.open_cases
    ORDER BY place
    LIMIT :most
)

SELECT
    shown.case_key,
    shown.total,
    shown.version,
    shown.kind,
    shown.pages,
    cardinality(shown.editor_ids) AS editors,
    editor.name AS title,
    (store.in_words(
        coalesce((
            SELECT edit.grounds FROM store.weighed_edits AS edit
            WHERE edit.rev_id = shown.first_rev_id AND edit.classification_id = (SELECT store.current_classification())
        ), verdict.grounds),
        coalesce(shown.first_rev_id, verdict.telling_id),
        shown.first_editor_id
    ))[1] AS note
FROM shown
LEFT JOIN store.editors AS editor ON shown.first_editor_id = editor.editor_id
LEFT JOIN store.editor_verdicts AS verdict
    ON shown.first_editor_id = verdict.editor_id AND verdict.classification_id = (SELECT store.current_classification())
ORDER BY shown.place;
