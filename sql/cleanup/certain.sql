-- The suspect edits that a list may rest on: confirmed ones, and unless :only_confirmed, those of an all but
-- certain offender.
CREATE TEMPORARY TABLE suspected ON COMMIT DROP AS
SELECT
    suspect.*,
    suspect.decision IS NOT NULL
    OR (NOT :only_confirmed AND suspect.is_by_offender AND coalesce(verdict.probability >= :least, FALSE)) AS is_certain
FROM store.suspect_edits AS suspect
LEFT JOIN store.editor_verdicts AS verdict
    ON suspect.classification_id = verdict.classification_id AND suspect.editor_id = verdict.editor_id
WHERE suspect.classification_id = (SELECT store.current_classification()) AND suspect.decision IS DISTINCT FROM 'benign';

ANALYZE suspected;
