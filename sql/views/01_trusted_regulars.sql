CREATE OR REPLACE VIEW store.trusted_regulars AS
SELECT
    classification.classification_id,
    regular.editor_id
FROM store.regulars AS regular
CROSS JOIN store.classifications AS classification
WHERE NOT EXISTS (
    SELECT 1 FROM store.suspects AS suspect
    WHERE suspect.classification_id = classification.classification_id AND suspect.editor_id = regular.editor_id
);

COMMENT ON COLUMN store.trusted_regulars.classification_id IS 'The classification.';
COMMENT ON COLUMN store.trusted_regulars.editor_id IS 'A regular whom it does not suspect of spam.';
