-- Confirmed spam that the gate held up, and that shares one of the :pointers or the bands :marks.
-- As among saved edits, a domain or a text of the regulars ties nobody.
SELECT
    held.editor_id,
    array(
        SELECT used.pointer FROM unnest(held.pointers) AS used (pointer)
        WHERE
            used.pointer = any(cast(:pointers AS text[])) AND used.pointer <> all(cast(:popular_domains AS text[]))
            AND used.pointer NOT IN (SELECT spared.pointer FROM store.spared_pointers AS spared)
            AND NOT EXISTS (
                SELECT 1 FROM store.known_terms AS known
                WHERE known.term = hashtextextended(used.pointer, 0)
            )
    ) AS pointers,
    CASE
        WHEN 0.95 * cardinality(held.terms) > (
            SELECT count(*) FROM store.known_terms AS known
            WHERE known.term = any(held.terms)
        ) THEN held.bands
        ELSE '{}'
    END AS bands,
    held.terms
FROM store.gate_checks AS held
INNER JOIN store.decisions AS decision
    ON held.editor_id = decision.editor_id AND decision.undone_at IS NULL AND decision.label = 'spammer'
WHERE
    (held.pointers && cast(:pointers AS text[]) OR held.bands && cast(:marks AS integer[]))
    -- Nobody has seen the later tries, with which a spammer could accuse others.
    AND held.checked_at <= decision.decided_at
ORDER BY held.check_id DESC
LIMIT cast(:most AS integer);
