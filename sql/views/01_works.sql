CREATE OR REPLACE VIEW store.works AS
SELECT
    revision.rev_id,
    revision.editor_id,
    revision.saved_at,
    edit.page_id,
    edit.position,
    -- A page without its past has everyone's links, which count only if it is not woven into the wiki.
    coalesce(link.domains <> '{}' AND (edit.is_attributable OR link.pages || link.categories = '{}'), FALSE)
        AS drops_link,
    edit.restored_id IS NULL
    AND revision.size - CASE WHEN edit.is_attributable THEN coalesce(previous.size, 0) ELSE 0 END
    >= :policy_substantial_bytes AS is_large
FROM store.revisions AS revision
INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
LEFT JOIN store.edit_links AS link ON revision.rev_id = link.rev_id
WHERE NOT revision.text_hidden;

COMMENT ON COLUMN store.works.rev_id IS 'An edit, as it counts towards trust.';
COMMENT ON COLUMN store.works.editor_id IS 'Its author.';
COMMENT ON COLUMN store.works.saved_at IS 'When it was saved.';
COMMENT ON COLUMN store.works.page_id IS 'Its page.';
COMMENT ON COLUMN store.works.position IS 'Its place there.';
COMMENT ON COLUMN store.works.drops_link IS 'It adds an outside link.';
COMMENT ON COLUMN store.works.is_large IS 'It adds about a sentence or more. If it drops no link, it is substantial.';
