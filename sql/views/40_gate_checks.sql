CREATE OR REPLACE VIEW analytics.gate_checks AS
SELECT
    checked_at,
    editor,
    page_title,
    action,
    spam,
    vandalism,
    reasons
FROM store.gate_checks
WHERE checked_at > now() - make_interval(days => :policy_gate_days);

COMMENT ON VIEW analytics.gate_checks IS 'What the gate was asked in the last 30 days, and what it answered.';
COMMENT ON COLUMN analytics.gate_checks.checked_at IS 'When. Answering a challenge makes a second check.';
COMMENT ON COLUMN analytics.gate_checks.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.gate_checks.page_title IS 'The page; for a move, its new title.';
COMMENT ON COLUMN analytics.gate_checks.action IS 'pass, tag, challenge or refuse.';
COMMENT ON COLUMN analytics.gate_checks.spam IS
'The probability that the editor is a spammer, with this change counted.';
COMMENT ON COLUMN analytics.gate_checks.vandalism IS 'The probability that the change does damage of any kind.';
COMMENT ON COLUMN analytics.gate_checks.reasons IS
'In plain words; NULL if it passed, or the page had something hidden.';
