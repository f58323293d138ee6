CREATE OR REPLACE VIEW analytics.added_links AS
SELECT
    revision.rev_id,
    page.title AS page_title,
    revision.saved_at,
    CASE WHEN revision.text_hidden THEN '{}' ELSE links.pages END AS pages,
    CASE WHEN revision.text_hidden THEN '{}' ELSE links.categories END AS categories,
    links.domains
FROM store.edit_links AS links
INNER JOIN store.revisions AS revision ON links.rev_id = revision.rev_id
INNER JOIN store.pages AS page ON revision.page_id = page.page_id;

COMMENT ON VIEW analytics.added_links IS 'The links and categories that each edit added to the wikitext.';
COMMENT ON COLUMN analytics.added_links.rev_id IS 'The revision. The first loaded one has all of the page''s links.';
COMMENT ON COLUMN analytics.added_links.page_title IS 'The page that links.';
COMMENT ON COLUMN analytics.added_links.saved_at IS 'When the revision was saved.';
COMMENT ON COLUMN analytics.added_links.pages IS 'Titles linked to; none once the text is deleted.';
COMMENT ON COLUMN analytics.added_links.categories IS
'Categories, without their prefix; none once the text is deleted.';
COMMENT ON COLUMN analytics.added_links.domains IS
'The domain of each external link. They outlive a page''s deletion.';
