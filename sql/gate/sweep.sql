-- Old checks go. Confirmed spam only loses its words, so that the gate still knows it.
WITH confirmed AS (
    SELECT held.check_id FROM store.gate_checks AS held
    INNER JOIN store.decisions AS decision
        ON held.editor_id = decision.editor_id AND decision.undone_at IS NULL AND decision.label = 'spammer'
    WHERE held.terms IS NOT NULL AND held.checked_at <= decision.decided_at
),

emptied AS (
    UPDATE store.gate_checks SET reasons = NULL, summary = NULL, removed = NULL, added = NULL
    WHERE
        checked_at < now() - make_interval(days => :policy_gate_days) AND added IS NOT NULL
        AND check_id IN (SELECT confirmed.check_id FROM confirmed)
)

DELETE FROM store.gate_checks
WHERE
    checked_at < now() - make_interval(days => :policy_gate_days)
    AND check_id NOT IN (SELECT confirmed.check_id FROM confirmed);
