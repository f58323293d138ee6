SELECT
    relation.relname AS view_name,
    obj_description(relation.oid, 'pg_class') AS purpose,
    attribute.attname AS column_name,
    format_type(attribute.atttypid, NULL) AS column_type,
    col_description(relation.oid, attribute.attnum) AS meaning
FROM pg_class AS relation
INNER JOIN pg_attribute AS attribute ON relation.oid = attribute.attrelid
WHERE relation.relnamespace = to_regnamespace('analytics') AND attribute.attnum > 0
ORDER BY relation.relname, attribute.attnum;
