-- Every rule that labels an account. The first that applies decides; an account that meets none is doubtful.
WITH horizon AS (
    -- An account must be this old before its edits can be said to stand.
    SELECT max(saved_at) - interval '7 days' AS settled_before FROM store.revisions
),

fates AS (
    SELECT
        edit.editor_id,
        count(*) AS edits,
        count(undone.rev_id) AS undone,
        count(*) FILTER (WHERE undone.is_rejected) AS rejected,
        count(*) FILTER (WHERE undone.is_rejected AND named.cause = 'vandalism') AS as_vandalism,
        count(*) FILTER (WHERE undone.is_rejected AND named.cause = 'spam') AS as_spam,
        count(*) FILTER (WHERE deleted.cause = 'vandalism') AS deleted_as_vandalism,
        count(*) FILTER (WHERE deleted.cause = 'spam') AS deleted_as_spam,
        count(*) FILTER (WHERE undone.rev_id IS NULL AND reviewed.seen_at IS NOT NULL AND NOT reviewed.is_wiped) AS seen
    FROM store.first_edits AS edit
    LEFT JOIN store.undone_edits AS undone
        ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    LEFT JOIN store.revert_causes AS named ON undone.revert_id = named.rev_id
    LEFT JOIN store.deleted_edits AS deleted ON edit.rev_id = deleted.rev_id
    LEFT JOIN store.reviewed_edits AS reviewed ON edit.rev_id = reviewed.rev_id
    -- Only an outline leaves this open, and the fate of such an edit is not known.
    WHERE edit.by_cluebot IS NOT NULL
    GROUP BY edit.editor_id
),

-- The first full block for vandalism or spam within 30 days after an early edit, unless it was lifted.
convictions AS (
    SELECT DISTINCT ON (block.target_id)
        block.target_id AS editor_id,
        block.cause,
        block.logged_at
    FROM store.standing_blocks AS block
    INNER JOIN store.first_edits AS edit
        ON block.target_id = edit.editor_id AND block.logged_at - edit.saved_at BETWEEN '0 days' AND '30 days'
    WHERE block.cause IN ('vandalism', 'spam') AND NOT block.is_partial
    ORDER BY block.target_id, block.logged_at, block.cause
),

judged AS (
    SELECT
        account.editor_id,
        conviction.logged_at AS blocked_at,
        CASE
            WHEN decision.label IS NOT NULL THEN ARRAY[decision.label, 'decision']
            WHEN bot.editor_id IS NOT NULL THEN NULL
            WHEN conviction.cause = 'spam' THEN ARRAY['spammer', 'block']
            WHEN conviction.cause = 'vandalism' THEN ARRAY['vandal', 'block']
            WHEN 2 * fates.deleted_as_spam >= fates.edits THEN ARRAY['spammer', 'deletion']
            WHEN 2 * fates.deleted_as_vandalism >= fates.edits THEN ARRAY['vandal', 'deletion']
            WHEN 2 * fates.rejected > fates.edits AND fates.as_spam > fates.as_vandalism
                THEN ARRAY['spammer', 'reverts']
            WHEN 2 * fates.rejected > fates.edits AND fates.as_vandalism > 0 THEN ARRAY['vandal', 'reverts']
            -- Standing is no approval where no regular has looked.
            WHEN account.first_at > horizon.settled_before OR 2 * fates.seen < fates.edits THEN NULL
            WHEN
                4 * fates.undone <= fates.edits AND fates.as_vandalism + fates.as_spam = 0
                AND fates.deleted_as_vandalism + fates.deleted_as_spam = 0 AND NOT EXISTS (
                    SELECT 1 FROM store.blocks AS any_block
                    WHERE any_block.target_id = account.editor_id
                )
                THEN ARRAY['benign', 'edits stand']
        END AS ruling
    FROM store.early_accounts AS account
    CROSS JOIN horizon
    LEFT JOIN fates ON account.editor_id = fates.editor_id
    LEFT JOIN convictions AS conviction ON account.editor_id = conviction.editor_id
    LEFT JOIN store.known_bots AS bot ON account.editor_id = bot.editor_id
    LEFT JOIN store.decisions AS decision ON account.editor_id = decision.editor_id AND decision.undone_at IS NULL
)

INSERT INTO store.account_labels (classification_id, editor_id, blocked_at, label, rule)
SELECT
    :classification_id AS classification_id,
    editor_id,
    CASE WHEN ruling[1] <> 'benign' THEN blocked_at END AS blocked_at,
    ruling[1] AS label,
    ruling[2] AS rule
FROM judged
WHERE ruling IS NOT NULL;
