-- The hosts that certain spam has linked to or named. The links on a page without its past may be anyone's.
SELECT
    linked.host,
    count(DISTINCT suspected.rev_id) AS edits,
    array_remove(array_agg(DISTINCT editor.name), NULL) AS editors,
    bool_or(linked.is_link) AS is_linked,
    bool_or(suspected.decision IS NOT NULL) AS is_confirmed
FROM suspected
CROSS JOIN knowledge
INNER JOIN store.edits AS edit ON suspected.rev_id = edit.rev_id
LEFT JOIN store.edit_links AS link ON suspected.rev_id = link.rev_id
LEFT JOIN store.edit_contents AS content ON suspected.rev_id = content.rev_id
CROSS JOIN
    LATERAL (
        SELECT
            unnest(link.domains) AS host,
            TRUE AS is_link
        UNION ALL
        -- A template or another site's address may make the link.
        SELECT
            named.host,
            exists(
                SELECT 1 FROM unnest(content.domains) AS clickable (domain)
                WHERE right('.' || named.host, length(clickable.domain) + 1) = '.' || clickable.domain
            ) AS is_link
        FROM unnest(content.contacts) AS named (host)
        WHERE named.host NOT LIKE '%:%'
    ) AS linked
LEFT JOIN store.editors AS editor ON suspected.editor_id = editor.editor_id
WHERE
    suspected.is_certain AND suspected.kind = 'spam' AND edit.is_attributable AND edit.restored_id IS NULL
    AND (knowledge.knows_makers OR edit.position > 1)
GROUP BY linked.host
ORDER BY linked.host;
