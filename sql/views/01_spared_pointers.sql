CREATE OR REPLACE VIEW store.spared_pointers AS
SELECT DISTINCT spared.pointer
FROM store.spared
WHERE
    EXISTS (
        SELECT 1 FROM store.decisions AS decision
        WHERE decision.batch_id = spared.batch_id AND decision.undone_at IS NULL
    );

COMMENT ON COLUMN store.spared_pointers.pointer IS 'A domain or contact that was left out of a decision that holds.';
