-- The domains and contacts in the recently refused tries of :editor_id, or NULL if there were none.
SELECT
    (
        SELECT array_remove(array_agg(DISTINCT used.pointer), NULL)
        FROM store.gate_checks AS refused
        LEFT JOIN LATERAL unnest(refused.pointers) AS used (pointer) ON TRUE
        WHERE
            refused.editor_id = :editor_id AND refused.action = 'refuse'
            AND refused.checked_at > now() - make_interval(hours => :policy_refusal_hours)
    ) AS refused,
    exists(
        SELECT 1 FROM store.forgotten_editors AS forgotten
        WHERE forgotten.editor_id = :editor_id
    ) AS is_forgotten;
