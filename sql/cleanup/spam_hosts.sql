-- The hosts that certain spam has linked to. The links on a page without its past may be anyone's.
SELECT
    linked.host,
    count(DISTINCT suspected.rev_id) AS edits,
    array_remove(array_agg(DISTINCT editor.name), NULL) AS editors
FROM suspected
CROSS JOIN knowledge
INNER JOIN store.edits AS edit ON suspected.rev_id = edit.rev_id
INNER JOIN store.edit_links AS link ON suspected.rev_id = link.rev_id
CROSS JOIN LATERAL unnest(link.domains) AS linked (host)
LEFT JOIN store.editors AS editor ON suspected.editor_id = editor.editor_id
WHERE
    suspected.is_certain AND suspected.kind = 'spam' AND edit.is_attributable AND edit.restored_id IS NULL
    AND (knowledge.knows_makers OR edit.position > 1)
GROUP BY linked.host
ORDER BY linked.host;
