-- Names come into reasons only through this function, so a forgotten one leaves them at once.
CREATE OR REPLACE FUNCTION store.campaign_ties(member_id bigint) RETURNS text
LANGUAGE sql STABLE STRICT PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
SELECT format(
    'shares %s in campaign %s, with %s%s',
    own.shared,
    own.campaign_id,
    array_to_string((array_agg(editor.name ORDER BY other.shared <> own.shared, editor.name))[1:3], ', '),
    CASE WHEN count(*) > 3 THEN format(' and %s more', count(*) - 3) END
)
FROM store.campaign_members AS own
INNER JOIN store.campaign_members AS other
    ON own.classification_id = other.classification_id AND own.campaign_id = other.campaign_id
INNER JOIN store.editors AS editor ON other.editor_id = editor.editor_id
WHERE own.classification_id = store.current_classification() AND own.editor_id = member_id AND other.editor_id <> member_id
GROUP BY own.shared, own.campaign_id
$$;
