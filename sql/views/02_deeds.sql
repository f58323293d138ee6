-- Reasons quote the wiki only through these functions, so what is hidden or forgotten leaves them at once.
CREATE OR REPLACE FUNCTION store.quoted_deed(edit_id bigint) RETURNS text
LANGUAGE sql STABLE STRICT PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
SELECT change.deed FROM store.edit_changes AS change
WHERE change.rev_id = edit_id AND NOT EXISTS (
    SELECT 1 FROM store.revisions AS quoted
    WHERE quoted.rev_id IN (change.rev_id, change.previous_id) AND quoted.text_hidden
)
$$;

CREATE OR REPLACE FUNCTION store.deed(edit_id bigint) RETURNS text
LANGUAGE sql STABLE STRICT PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
SELECT nullif(concat_ws(
    '; ',
    store.quoted_deed(edit_id),
    'links to ' || nullif(array_to_string(content.domains[1:3], ', '), '') || CASE
        WHEN cardinality(content.domains) > 3 THEN format(' and %s more domains', cardinality(content.domains) - 3)
        ELSE ''
    END,
    'gives ' || (
        SELECT string_agg(regexp_replace(given.contact, '^[a-z]+:', ''), ', ' ORDER BY given.place)
        FROM unnest(content.contacts[1:3]) WITH ORDINALITY AS given (contact, place)
        WHERE given.contact <> all(content.domains)
    ),
    'hides it: ' || content.hiding
), '')
FROM store.edit_contents AS content
WHERE content.rev_id = edit_id
$$;
