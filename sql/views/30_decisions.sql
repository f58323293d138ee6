CREATE OR REPLACE VIEW analytics.decisions AS
SELECT
    decision.decision_id,
    editor.name AS editor,
    decision.rev_id,
    decision.label AS decision,
    decision.decided_by,
    decision.decided_at,
    decision.undone_by,
    decision.undone_at
FROM store.decisions AS decision
LEFT JOIN store.revisions AS revision ON decision.rev_id = revision.rev_id
LEFT JOIN store.editors AS editor ON coalesce(decision.editor_id, revision.editor_id) = editor.editor_id;

COMMENT ON VIEW analytics.decisions IS 'Patrollers'' decisions on editors and edits, undone ones included.';
COMMENT ON COLUMN analytics.decisions.decision_id IS 'Rises with each decision.';
COMMENT ON COLUMN analytics.decisions.editor IS 'The editor, or the edit''s author.';
COMMENT ON COLUMN analytics.decisions.rev_id IS 'The edit; NULL for a decision on the editor.';
COMMENT ON COLUMN analytics.decisions.decision IS 'vandal, spammer or benign.';
COMMENT ON COLUMN analytics.decisions.decided_by IS 'The patroller''s Airflow user name.';
COMMENT ON COLUMN analytics.decisions.decided_at IS 'When.';
COMMENT ON COLUMN analytics.decisions.undone_by IS 'Who undid or replaced it.';
COMMENT ON COLUMN analytics.decisions.undone_at IS 'When; NULL while it holds.';
