-- What the current user has made in this database, apart from temporary tables and the parts of extensions.
WITH objects (kind, catalog_id, object_id, schema_id, owner_id, turn) AS (
    SELECT
        'SCHEMA',
        tableoid,
        oid,
        oid AS schema_id,
        nspowner,
        1
    FROM pg_namespace
    UNION ALL
    -- A column's sequence can only follow its table.
    SELECT
        'TABLE',
        tableoid,
        oid,
        relnamespace,
        relowner,
        CASE WHEN relkind = 'S' THEN 3 ELSE 2 END
    FROM pg_class
    WHERE relkind IN ('r', 'p', 'v', 'm', 'f', 'S')
    UNION ALL
    SELECT
        'TYPE',
        tableoid,
        oid,
        relnamespace,
        relowner,
        2
    FROM pg_class
    WHERE relkind = 'c'
    UNION ALL
    SELECT
        'TYPE',
        tableoid,
        oid,
        typnamespace,
        typowner,
        2
    FROM pg_type
    WHERE typtype IN ('d', 'e', 'r')
    UNION ALL
    SELECT
        'ROUTINE',
        tableoid,
        oid,
        pronamespace,
        proowner,
        2
    FROM pg_proc
    UNION ALL
    SELECT
        'STATISTICS',
        tableoid,
        oid,
        stxnamespace,
        stxowner,
        2
    FROM pg_statistic_ext
)

SELECT
    objects.kind,
    described.identity
FROM objects
INNER JOIN pg_namespace AS place ON objects.schema_id = place.oid
INNER JOIN pg_roles AS maker ON objects.owner_id = maker.oid
CROSS JOIN LATERAL pg_identify_object(objects.catalog_id, objects.object_id, 0) AS described
WHERE
    -- Lower ids are PostgreSQL's own.
    objects.object_id >= 16384
    AND maker.rolname = current_user
    AND NOT starts_with(place.nspname, 'pg_')
    AND NOT EXISTS (
        SELECT 1 FROM pg_depend AS tie
        WHERE tie.classid = objects.catalog_id AND tie.objid = objects.object_id AND tie.deptype = 'e'
    )
ORDER BY objects.turn, objects.object_id;
