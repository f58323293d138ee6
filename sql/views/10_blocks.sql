CREATE OR REPLACE VIEW analytics.blocks AS
SELECT
    block.target AS editor,
    block.logged_at,
    block.action,
    block.cause,
    block.is_indefinite,
    block.is_partial,
    block.reason,
    administrator.name AS administrator
FROM store.blocks AS block
LEFT JOIN store.administrators AS administrator ON block.administrator_id = administrator.editor_id;

COMMENT ON VIEW analytics.blocks IS 'The block log. A block alone is no proof: good editors get blocked too.';
COMMENT ON COLUMN analytics.blocks.editor IS 'The account, IP address or range.';
COMMENT ON COLUMN analytics.blocks.logged_at IS 'When it happened.';
COMMENT ON COLUMN analytics.blocks.action IS 'block, reblock or unblock.';
COMMENT ON COLUMN analytics.blocks.cause IS 'vandalism, spam or other, from the reason by the wiki''s profile.';
COMMENT ON COLUMN analytics.blocks.is_indefinite IS 'It was without an end.';
COMMENT ON COLUMN analytics.blocks.is_partial IS 'It covers only some pages.';
COMMENT ON COLUMN analytics.blocks.reason IS 'The administrator''s reason, as wikitext.';
COMMENT ON COLUMN analytics.blocks.administrator IS 'Who did it; NULL if that is hidden, or was not loaded.';
