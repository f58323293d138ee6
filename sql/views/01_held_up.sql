CREATE OR REPLACE VIEW store.held_up AS
SELECT
    held.check_id,
    held.editor_id
FROM store.gate_checks AS held
WHERE held.action IN ('challenge', 'refuse') AND held.checked_at > now() - make_interval(days => :policy_gate_days);

COMMENT ON COLUMN store.held_up.check_id IS 'A recent check that kept a change from being saved at once.';
COMMENT ON COLUMN store.held_up.editor_id IS 'Its editor.';
