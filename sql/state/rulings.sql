-- What patrollers and administrators have said of the editors :editor_ids.
SELECT
    editor.editor_id,
    editor.kind,
    kept.conduct,
    conviction.logged_at AS blocked_at,
    early.edits >= :first_edits AS has_all_first_edits,
    decision.label AS decision,
    exists(
        SELECT 1 FROM store.known_bots AS bot
        WHERE bot.editor_id = editor.editor_id
    ) AS is_bot,
    exists(
        SELECT 1 FROM store.blocks AS block
        WHERE block.target_id = editor.editor_id
    ) AS was_blocked,
    conviction.cause AS conviction
FROM store.editors AS editor
LEFT JOIN store.editor_states AS kept ON editor.editor_id = kept.editor_id
LEFT JOIN store.early_accounts AS early ON editor.editor_id = early.editor_id
LEFT JOIN store.decisions AS decision ON editor.editor_id = decision.editor_id AND decision.undone_at IS NULL
LEFT JOIN LATERAL (
    SELECT
        block.cause,
        block.logged_at
    FROM store.standing_blocks AS block
    WHERE
        block.target_id = editor.editor_id AND block.cause IN ('vandalism', 'spam') AND NOT block.is_partial
        AND EXISTS (
            SELECT 1 FROM store.early_edits_of(block.target_id, :first_edits) AS edit
            WHERE block.logged_at - edit.saved_at BETWEEN '0 days' AND make_interval(days => :policy_conviction_days)
        )
    ORDER BY block.logged_at, block.cause
    LIMIT 1
) AS conviction ON TRUE
WHERE editor.editor_id = any(cast(:editor_ids AS bigint[]));
