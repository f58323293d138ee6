-- Transitions of labelled accounts, between states cut down to page, pace and step.
WITH steps AS (
    SELECT
        labelled.label,
        pair.editor_id,
        pair.number,
        array_to_string((string_to_array(pair.state, '/'))[1:3], '/') AS state
    FROM store.edit_pairs AS pair
    INNER JOIN store.account_labels AS labelled ON pair.editor_id = labelled.editor_id
    WHERE labelled.classification_id = store.current_classification() AND labelled.label <> 'spammer'
),

moves AS (
    SELECT
        label,
        lag(state, 1, 'start') OVER (PARTITION BY editor_id ORDER BY number) AS source,
        state AS target
    FROM steps
)

SELECT
    label,
    source,
    target,
    count(*) AS moves
FROM moves
GROUP BY label, source, target;
