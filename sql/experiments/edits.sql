-- Every edit that can be scored, with its author.
SELECT
    revision.rev_id,
    revision.editor,
    revision.is_revert
FROM store.scorable_edits AS scorable
INNER JOIN analytics.revisions AS revision ON scorable.rev_id = revision.rev_id
ORDER BY revision.rev_id;
