-- The edits :rev_ids, and whether each took away the words of others.
SELECT
    edit.rev_id,
    edit.page_id,
    edit.editor_id,
    edit.restored_id IS NOT NULL AS is_revert,
    exists(
        SELECT 1 FROM store.interactions AS effect
        WHERE effect.rev_id = edit.rev_id AND effect.words_deleted + effect.words_replaced + effect.reverts > 0
    ) AS harms_others,
    page.title
FROM store.edits AS edit
INNER JOIN store.pages AS page ON edit.page_id = page.page_id
WHERE edit.rev_id = any(cast(:rev_ids AS bigint[]));
