CREATE OR REPLACE VIEW analytics.campaigns AS
SELECT
    member.campaign_id,
    editor.name AS editor,
    member.shared
FROM store.campaign_members AS member
INNER JOIN store.editors AS editor ON member.editor_id = editor.editor_id
WHERE member.classification_id = (SELECT store.current_classification());

COMMENT ON VIEW analytics.campaigns IS
'Newcomers who push the same rare domain or nearly the same text as a likely spammer. Being listed is no verdict.';
COMMENT ON COLUMN analytics.campaigns.campaign_id IS 'The id of the campaign''s first revision.';
COMMENT ON COLUMN analytics.campaigns.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.campaigns.shared IS 'The domains, or the text, that tie the editor to others.';
