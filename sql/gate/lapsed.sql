-- Whether all that a patroller had seen of :editor_id, saved or held up, is too old to hold against an IP address.
SELECT
    greatest(
        (
            SELECT max(revision.saved_at) FROM store.revisions AS revision
            WHERE revision.editor_id = decision.editor_id AND revision.saved_at <= decision.decided_at
        ),
        (
            SELECT max(held.checked_at) FROM store.gate_checks AS held
            WHERE held.editor_id = decision.editor_id AND held.checked_at <= decision.decided_at
        ),
        '-infinity'
    ) < now() - make_interval(days => :policy_gate_days) AS has_lapsed
FROM store.decisions AS decision
WHERE decision.editor_id = :editor_id AND decision.undone_at IS NULL;
