-- Names come into reasons only through this function, so a forgotten one leaves them at once.
CREATE OR REPLACE FUNCTION store.campaign_ties(member_id bigint) RETURNS text
LANGUAGE sql STABLE STRICT PARALLEL SAFE SECURITY DEFINER SET search_path = ''
AS $$
SELECT format(
    'shares %s with %s (campaign %s, of %s editors)',
    own.shared,
    coalesce((
        SELECT string_agg(editor.name, ', ' ORDER BY editor.name) FROM store.editors AS editor
        WHERE editor.editor_id = any(own.peer_ids)
    ), 'others'),
    own.campaign_id,
    own.size
)
FROM store.campaign_members AS own
WHERE own.classification_id = store.current_classification() AND own.editor_id = member_id
$$;
