-- The hosts that anyone else has linked to, unless a newcomer's link was rejected or is an offender's.
SELECT DISTINCT unnest(link.domains) AS host
FROM store.edit_links AS link
INNER JOIN store.edits AS edit ON link.rev_id = edit.rev_id
LEFT JOIN suspected ON link.rev_id = suspected.rev_id
LEFT JOIN store.undone_edits AS undone
    ON link.rev_id = undone.rev_id AND undone.classification_id = (SELECT store.current_classification())
LEFT JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
WHERE
    link.domains <> '{}' AND suspected.is_certain IS NOT TRUE
    AND (regular.editor_id IS NOT NULL OR NOT coalesce(undone.is_rejected OR suspected.is_by_offender, FALSE));
