CREATE OR REPLACE VIEW analytics.revisions AS
SELECT
    revision.rev_id,
    revision.page_id,
    page.title AS page_title,
    editor.name AS editor,
    editor.kind AS editor_kind,
    revision.saved_at,
    edit.restored_id IS NOT NULL AS is_revert,
    -- With EXISTS, the planner would read all reverts for one day's revisions.
    coalesce((
        SELECT TRUE AS found FROM store.reverts AS revert
        WHERE revert.undone_id = revision.rev_id
        ORDER BY revert.undone_id
        LIMIT 1
    ), FALSE) AS is_reverted,
    page.namespace,
    revision.parent_id,
    edit.restored_id AS restored_rev_id,
    revision.size,
    revision.comment,
    revision.is_minor,
    revision.text_hidden,
    (SELECT script.url FROM store.wiki_script AS script) || '?diff=prev&oldid=' || revision.rev_id AS diff_url
FROM store.revisions AS revision
INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
INNER JOIN store.pages AS page ON revision.page_id = page.page_id
LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id;

COMMENT ON VIEW analytics.revisions IS 'Every loaded revision.';
COMMENT ON COLUMN analytics.revisions.rev_id IS 'The wiki''s revision id.';
COMMENT ON COLUMN analytics.revisions.page_id IS 'The wiki''s page id, which survives moves.';
COMMENT ON COLUMN analytics.revisions.page_title IS 'The page''s latest known title, with its namespace.';
COMMENT ON COLUMN analytics.revisions.editor IS 'User name or IP address; NULL if hidden.';
COMMENT ON COLUMN analytics.revisions.editor_kind IS 'account, ip, temporary or imported; NULL if hidden.';
COMMENT ON COLUMN analytics.revisions.saved_at IS 'When it was saved.';
COMMENT ON COLUMN analytics.revisions.is_revert IS 'The text equals an earlier one, undoing 1 to 15 revisions.';
COMMENT ON COLUMN analytics.revisions.is_reverted IS 'A later revert undid it, rightly or not.';
COMMENT ON COLUMN analytics.revisions.namespace IS 'Namespace number; 0 for articles.';
COMMENT ON COLUMN analytics.revisions.parent_id IS 'The revision that it was made from, if the source says.';
COMMENT ON COLUMN analytics.revisions.restored_rev_id IS 'For a revert, the revision that it returns to.';
COMMENT ON COLUMN analytics.revisions.size IS 'Bytes of text; NULL if hidden or unknown.';
COMMENT ON COLUMN analytics.revisions.comment IS 'Edit summary; NULL if hidden.';
COMMENT ON COLUMN analytics.revisions.is_minor IS 'The author marked it as minor.';
COMMENT ON COLUMN analytics.revisions.text_hidden IS 'The wiki or the operator has hidden the text.';
COMMENT ON COLUMN analytics.revisions.diff_url IS 'The change, on the wiki; NULL if the wiki''s URL is not known.';
