CREATE OR REPLACE VIEW analytics.edit_pairs AS
SELECT
    editor.name AS editor,
    pair.number,
    pair.rev_id,
    edit.saved_at,
    edit.title AS page_title,
    lag(edit.title) OVER account AS previous_title,
    pair.gap AS seconds_since_previous,
    pair.common_categories,
    CASE WHEN split_part(pair.state, '/', 3) = 'new' THEN split_part(pair.state, '/', 4) END AS link_distance,
    pair.state,
    lag(pair.state, 1, 'start') OVER account AS previous_state,
    edit.size_change,
    edit.domains
FROM store.edit_pairs AS pair
INNER JOIN store.first_edits AS edit ON pair.editor_id = edit.editor_id AND pair.rev_id = edit.rev_id
INNER JOIN store.editors AS editor ON pair.editor_id = editor.editor_id
WINDOW account AS (PARTITION BY editor.name ORDER BY pair.number);

COMMENT ON VIEW analytics.edit_pairs IS
'Each of an account''s first edits beside the one before it, as in Table 1 of VEWS.';
COMMENT ON COLUMN analytics.edit_pairs.editor IS 'User name or IP address.';
COMMENT ON COLUMN analytics.edit_pairs.number IS 'Place among the account''s edits, from 1.';
COMMENT ON COLUMN analytics.edit_pairs.rev_id IS 'The wiki''s revision id.';
COMMENT ON COLUMN analytics.edit_pairs.saved_at IS 'When it was saved.';
COMMENT ON COLUMN analytics.edit_pairs.page_title IS 'The page.';
COMMENT ON COLUMN analytics.edit_pairs.previous_title IS 'The page of the edit before.';
COMMENT ON COLUMN analytics.edit_pairs.seconds_since_previous IS 'Time since the edit before.';
COMMENT ON COLUMN analytics.edit_pairs.common_categories IS
'For a page new to the account, categories shared with the one before; NULL if either has none.';
COMMENT ON COLUMN analytics.edit_pairs.link_distance IS
'For a page new to the account: near (3 links at most), far, unreachable or unknown.';
COMMENT ON COLUMN analytics.edit_pairs.state IS 'Its state in the transition matrix.';
COMMENT ON COLUMN analytics.edit_pairs.previous_state IS 'The state before, or start.';
COMMENT ON COLUMN analytics.edit_pairs.size_change IS 'Bytes added, less bytes removed.';
COMMENT ON COLUMN analytics.edit_pairs.domains IS 'The domains of the outside links that it adds.';
