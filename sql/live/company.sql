-- The editors :editor_ids and all in their campaigns, each with the marks that they share with anyone.
WITH members AS (
    SELECT unnest(cast(:editor_ids AS bigint[])) AS editor_id
    UNION
    SELECT other.editor_id FROM store.campaign_members AS other
    WHERE other.classification_id = :classification_id AND other.campaign_id IN (
        SELECT own.campaign_id FROM store.campaign_members AS own
        WHERE own.classification_id = :classification_id AND own.editor_id = any(cast(:editor_ids AS bigint[]))
    )
)

SELECT
    members.editor_id,
    array(
        SELECT own.mark FROM store.marks AS own
        WHERE own.editor_id = members.editor_id AND (
            SELECT other.editor_id FROM store.marks AS other
            WHERE other.mark = own.mark AND other.editor_id <> own.editor_id
            LIMIT 1  -- noqa: AM09
        ) IS NOT NULL
    ) AS marks
FROM members;
