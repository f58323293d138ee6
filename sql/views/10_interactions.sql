CREATE OR REPLACE VIEW analytics.interactions AS
SELECT
    interaction.rev_id,
    source.name AS source,
    target.name AS target,
    interaction.words_inserted,
    interaction.words_deleted,
    interaction.words_replaced,
    interaction.restores,
    interaction.reverts
FROM store.interactions AS interaction
INNER JOIN store.editors AS source ON interaction.source_id = source.editor_id
INNER JOIN store.editors AS target ON interaction.target_id = target.editor_id;

COMMENT ON VIEW analytics.interactions IS 'What one revision did to the work of one other editor.';
COMMENT ON COLUMN analytics.interactions.rev_id IS 'The revision in which the source acted.';
COMMENT ON COLUMN analytics.interactions.source IS 'The editor who acted.';
COMMENT ON COLUMN analytics.interactions.target IS 'The editor whose work it touched.';
COMMENT ON COLUMN analytics.interactions.words_inserted IS 'Words put next to the target''s words.';
COMMENT ON COLUMN analytics.interactions.words_deleted IS 'The target''s words that were removed.';
COMMENT ON COLUMN analytics.interactions.words_replaced IS 'The target''s words that gave way to other words.';
COMMENT ON COLUMN analytics.interactions.restores IS '1 if the page was returned to the target''s revision.';
COMMENT ON COLUMN analytics.interactions.reverts IS 'The target''s revisions that were undone.';
