CREATE OR REPLACE VIEW analytics.account_features AS
SELECT
    editor.name AS editor,
    held.family,
    named.feature,
    nullif(held.values[named.position], 'NaN') AS value,
    named.description
FROM store.account_features AS held
INNER JOIN store.feature_names AS named ON held.family = named.family
INNER JOIN store.editors AS editor ON held.editor_id = editor.editor_id;

COMMENT ON VIEW analytics.account_features IS 'Each account''s features after its first edits, one a row.';
COMMENT ON COLUMN analytics.account_features.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.account_features.family IS 'wvb, behaviour, spam, written, first_look or outside.';
COMMENT ON COLUMN analytics.account_features.feature IS 'Its name. Later versions may add and drop features.';
COMMENT ON COLUMN analytics.account_features.value IS 'NULL if not known; 1 and 0 for yes and no; times in seconds.';
COMMENT ON COLUMN analytics.account_features.description IS 'What it measures.';
