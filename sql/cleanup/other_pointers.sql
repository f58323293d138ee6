-- The hosts and contacts that anyone else has given, unless a newcomer's edit was rejected or is an offender's.
WITH uses AS (
    SELECT
        rev_id,
        domains AS hosts
    FROM store.edit_links
    WHERE domains <> '{}'
    UNION ALL
    SELECT
        rev_id,
        contacts AS hosts
    FROM store.edit_contents
    WHERE contacts <> '{}'
)

SELECT DISTINCT used.host
FROM uses
INNER JOIN store.edits AS edit ON uses.rev_id = edit.rev_id
LEFT JOIN suspected ON uses.rev_id = suspected.rev_id
LEFT JOIN store.undone_edits AS undone
    ON uses.rev_id = undone.rev_id AND undone.classification_id = (SELECT store.current_classification())
LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
CROSS JOIN LATERAL unnest(uses.hosts) AS used (host)
WHERE
    suspected.is_certain IS NOT TRUE
    AND (regular.editor_id IS NOT NULL OR NOT coalesce(undone.is_rejected OR suspected.is_by_offender, FALSE))
UNION
SELECT spared.pointer AS host FROM store.spared_pointers AS spared;
