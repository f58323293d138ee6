DELETE FROM store.pages AS page
WHERE
    page.page_id = any(cast(:page_ids AS bigint[])) AND NOT EXISTS (
        SELECT 1 FROM store.revisions AS revision
        WHERE revision.page_id = page.page_id
    );
