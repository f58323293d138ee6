-- Fills the gaps in a verdict's grounds. The quotation comes last, as it may hold anything.
CREATE OR REPLACE FUNCTION store.in_words(grounds text[], edit_id bigint, member_id bigint) RETURNS text[]
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
WITH pointers AS (
    SELECT regexp_replace(given.pointer, '^[a-z]+:', '') AS pointer, row_number() OVER (ORDER BY min(given.place)) AS place
    FROM store.edit_contents AS content
    CROSS JOIN unnest(content.domains || content.contacts) WITH ORDINALITY AS given (pointer, place)
    WHERE content.rev_id = edit_id
    GROUP BY given.pointer
),

gaps AS (
    SELECT
        (
            SELECT ' for ' || string_agg(pointer, ', ' ORDER BY place) FILTER (WHERE place <= 3)
                || CASE WHEN count(*) > 3 THEN format(' and %s more', count(*) - 3) ELSE '' END
            FROM pointers
        ) AS targets,
        (
            SELECT ', hidden from readers' FROM store.edit_contents AS content
            WHERE content.rev_id = edit_id AND content.hiding IS NOT NULL
        ) AS hidden,
        (
            SELECT ': ' || own.shared FROM store.campaign_members AS own
            WHERE own.classification_id = store.current_classification() AND own.editor_id = member_id
        ) AS shared,
        ': it ' || store.quoted_deed(edit_id) AS deed
)

SELECT array_agg(
    replace(replace(replace(replace(
        said.ground,
        '{targets}', coalesce(gaps.targets, '')),
        '{hidden}', coalesce(gaps.hidden, '')),
        '{shared}', coalesce(gaps.shared, '')),
        '{deed}', coalesce(gaps.deed, '')
    ) ORDER BY said.place
)
FROM gaps CROSS JOIN unnest(grounds[1:3]) WITH ORDINALITY AS said (ground, place)
$$;

-- A patroller's word comes first. The grounds of a verdict that it overrules are left out.
CREATE OR REPLACE FUNCTION store.with_decision(grounds text[], decision text, verdict text) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT CASE decision
    WHEN 'spammer' THEN ARRAY['A patroller confirmed this as spam.']
    WHEN 'vandal' THEN ARRAY['A patroller confirmed this as vandalism.']
    WHEN 'benign' THEN ARRAY['A patroller found this harmless.']
END || CASE WHEN decision IS NULL OR (decision <> 'benign' AND verdict IN ('spammer', 'vandal')) THEN grounds END
$$;

-- For an edit that is suspect whatever its author is.
CREATE OR REPLACE FUNCTION store.edit_grounds(kind text) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
AS $$
SELECT CASE kind
    WHEN 'spam' THEN ARRAY['The edit looks like advertising{targets}{hidden}.']
    ELSE ARRAY['The edit looks like vandalism{deed}.']
END
$$;
