SELECT
    wanted.name,
    role.oid IS NOT NULL AS role_exists,
    coalesce(
        pg_has_role(
            role.oid,
            CASE WHEN cast(current_setting('server_version_num') AS integer) < 160000 THEN 'MEMBER' ELSE 'SET' END
        ),
        FALSE
    ) AS is_member,
    (
        SELECT bool_and(has_table_privilege(role.oid, relation.oid, 'SELECT'))
        FROM pg_class AS relation
        WHERE relation.relnamespace = to_regnamespace('analytics')
    ) AS is_granted
FROM (SELECT cast(left(current_database(), 50) || '_analyst' AS name) AS name) AS wanted
LEFT JOIN pg_roles AS role ON wanted.name = role.rolname;
