-- The newest :most editors whom the gate has held up, each with their last try. The undecided come first.
WITH editors AS (
    SELECT
        editor_id,
        max(check_id) AS check_id
    FROM store.held_up
    GROUP BY editor_id
)

SELECT
    'g' || editors.editor_id AS case_key,
    count(*) OVER () AS total,
    tried.editor AS title,
    tried.checked_at AS time,
    coalesce(decision.label, CASE WHEN tried.action = 'refuse' THEN 'refused' ELSE 'challenged' END) AS kind,
    decision.label IS NULL AS is_open,
    concat_ws(': ', tried.page_title, tried.reasons) AS note
FROM editors
INNER JOIN store.gate_checks AS tried ON editors.check_id = tried.check_id
LEFT JOIN store.decisions AS decision ON editors.editor_id = decision.editor_id AND decision.undone_at IS NULL
ORDER BY is_open DESC, editors.check_id DESC
LIMIT :most;
