-- For each of :page_ids, the revisions after the matching time in :checkpoint_times; all of them for NULL.
SELECT
    revision.page_id,
    revision.rev_id,
    revision.parent_id,
    revision.saved_at,
    revision.editor_id,
    revision.sha1,
    revision.is_wikitext,
    revision.text_run_id,
    revision.text_offset,
    revision.size
FROM unnest(cast(:page_ids AS bigint[]), cast(:checkpoint_times AS timestamptz[])) AS wanted (page_id, since)
INNER JOIN store.revisions AS revision
    ON wanted.page_id = revision.page_id AND revision.saved_at > coalesce(wanted.since, '-infinity')
ORDER BY revision.page_id, revision.saved_at, revision.rev_id;
