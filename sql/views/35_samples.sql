CREATE OR REPLACE VIEW analytics.samples AS
SELECT
    drawn.sample_id,
    editor.name AS editor,
    drawn.network_class,
    drawn.decile,
    drawn.verdict,
    decision.label AS decision,
    drawn.drawn_at
FROM store.samples AS drawn
INNER JOIN store.editors AS editor ON drawn.editor_id = editor.editor_id
LEFT JOIN store.decisions AS decision ON drawn.editor_id = decision.editor_id AND decision.undone_at IS NULL;

COMMENT ON VIEW analytics.samples IS 'Editors drawn by wikivandal sample, with the decisions on them.';
COMMENT ON COLUMN analytics.samples.sample_id IS 'Rises with each draw.';
COMMENT ON COLUMN analytics.samples.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.samples.network_class IS 'reliable, legitimate or vandal, when drawn.';
COMMENT ON COLUMN analytics.samples.decile IS 'The tenth of that class by reputation, from 1.';
COMMENT ON COLUMN analytics.samples.verdict IS 'The computed verdict when drawn.';
COMMENT ON COLUMN analytics.samples.decision IS 'A patroller''s decision that holds, if any.';
COMMENT ON COLUMN analytics.samples.drawn_at IS 'When.';
