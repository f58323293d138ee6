CREATE OR REPLACE VIEW analytics.edit_wars AS
SELECT
    page.title AS page_title,
    least(source.name, target.name) AS editor,
    greatest(source.name, target.name) AS opponent,
    count(*) AS reverts,
    min(revision.saved_at) AS started_at,
    max(revision.saved_at) AS ended_at
FROM store.interactions AS interaction
INNER JOIN store.revisions AS revision ON interaction.rev_id = revision.rev_id
INNER JOIN store.pages AS page ON revision.page_id = page.page_id
INNER JOIN store.editors AS source ON interaction.source_id = source.editor_id
INNER JOIN store.editors AS target ON interaction.target_id = target.editor_id
WHERE interaction.reverts > 0
GROUP BY page.title, page.page_id, least(source.name, target.name), greatest(source.name, target.name)
HAVING count(DISTINCT interaction.source_id) = 2 AND count(*) >= 3;

COMMENT ON VIEW analytics.edit_wars IS
'Two editors who have each reverted the other on one page, three times or more in all.';
COMMENT ON COLUMN analytics.edit_wars.page_title IS 'The page, with its namespace.';
COMMENT ON COLUMN analytics.edit_wars.editor IS 'The first of the two, by name.';
COMMENT ON COLUMN analytics.edit_wars.opponent IS 'The second.';
COMMENT ON COLUMN analytics.edit_wars.reverts IS 'Reverts of one by the other.';
COMMENT ON COLUMN analytics.edit_wars.started_at IS 'Time of the first.';
COMMENT ON COLUMN analytics.edit_wars.ended_at IS 'Time of the last.';
