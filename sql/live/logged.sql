-- The editors whom a block or a deletion since :since concerns.
SELECT block.target_id AS editor_id FROM store.blocks AS block
WHERE block.logged_at >= :since
UNION
SELECT edit.editor_id FROM store.deletions AS entry
INNER JOIN store.pages AS page ON entry.title = page.title
INNER JOIN store.edits AS edit ON page.page_id = edit.page_id
WHERE entry.logged_at >= :since AND edit.editor_id IS NOT NULL;
