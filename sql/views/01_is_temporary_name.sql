-- MediaWiki's own test, with the patterns that this wiki has given.
CREATE OR REPLACE FUNCTION store.is_temporary_name(user_name text) RETURNS boolean
LANGUAGE sql STABLE STRICT PARALLEL SAFE
AS $$
SELECT EXISTS (
    SELECT 1 FROM store.temporary_names AS pattern
    WHERE
        starts_with(user_name, pattern.prefix) AND right(user_name, length(pattern.suffix)) = pattern.suffix
        AND length(user_name) >= length(pattern.prefix || pattern.suffix)
)
$$;
