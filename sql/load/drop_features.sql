-- What was worked out from the revisions :rev_ids of the pages :page_ids. It may quote parts that are now hidden.
-- A page's deletion takes only the quotations: the features and links are the evidence against its spammers.
WITH touched AS (
    SELECT rev_id FROM store.edits
    WHERE page_id = any(cast(:page_ids AS bigint[]))
),

erased AS (
    SELECT rev_id FROM store.redactions
    WHERE rev_id = any(cast(:rev_ids AS bigint[])) AND NOT is_deletion
),

dropped_changes AS (
    DELETE FROM store.edit_changes
    WHERE
        rev_id IN (SELECT touched.rev_id FROM touched)
        AND (rev_id IN (SELECT erased.rev_id FROM erased) OR previous_id IN (SELECT erased.rev_id FROM erased))
),

unquoted_changes AS (
    UPDATE store.edit_changes AS held SET deed = NULL
    WHERE
        held.rev_id IN (SELECT touched.rev_id FROM touched)
        AND (held.rev_id = any(cast(:rev_ids AS bigint[])) OR held.previous_id = any(cast(:rev_ids AS bigint[])))
        AND held.rev_id NOT IN (SELECT erased.rev_id FROM erased)
        AND held.previous_id NOT IN (SELECT erased.rev_id FROM erased)
),

dropped_links AS (
    DELETE FROM store.edit_links
    WHERE rev_id IN (SELECT erased.rev_id FROM erased)
),

dropped_contents AS (
    DELETE FROM store.edit_contents AS content
    WHERE
        content.rev_id IN (SELECT touched.rev_id FROM touched)
        AND EXISTS (
            SELECT 1 FROM store.redactions AS redaction
            WHERE
                redaction.rev_id = any(cast(:rev_ids AS bigint[])) AND NOT redaction.is_deletion
                AND redaction.rev_id IN (content.rev_id, content.previous_id)
        )
),

dropped_ties AS (
    DELETE FROM store.campaign_members
    WHERE editor_id = any(cast(:editor_ids AS bigint[]))
),

dropped_excerpts AS (
    DELETE FROM store.survivals AS survival
    USING store.edits AS edit
    WHERE
        survival.page_id = any(cast(:page_ids AS bigint[])) AND survival.rev_id = edit.rev_id
        AND ARRAY[edit.rev_id, edit.previous_id] && cast(:rev_ids AS bigint[])
),

dropped_causes AS (
    DELETE FROM store.revert_causes
    WHERE rev_id IN (SELECT touched.rev_id FROM touched)
),

accounts AS (
    DELETE FROM store.early_accounts
    WHERE editor_id = any(cast(:editor_ids AS bigint[]))
    RETURNING editor_id
),

dropped_pairs AS (
    DELETE FROM store.edit_pairs
    WHERE editor_id IN (SELECT accounts.editor_id FROM accounts)
),

dropped_features AS (
    DELETE FROM store.account_features
    WHERE editor_id IN (SELECT accounts.editor_id FROM accounts)
)

DELETE FROM store.first_edits
WHERE editor_id IN (SELECT accounts.editor_id FROM accounts);
