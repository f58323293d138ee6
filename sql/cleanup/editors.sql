-- Offenders to block, and imported ones. Many people share an address, so only one with a recent offence is listed.
SELECT
    editor.name,
    editor.kind,
    coalesce(decision.label, verdict.verdict) AS verdict,
    decision.label AS decision,
    array_to_string(store.in_words(
        store.with_decision(verdict.grounds, decision.label, verdict.verdict), verdict.telling_id, editor.editor_id
    ), ' ') AS reasons,
    verdict.last_edit_at,
    -- Whoever has the imported name on this wiki may be someone else.
    CASE
        WHEN editor.kind = 'imported'
            THEN (
                SELECT min(namesake.name) FROM store.editors AS namesake
                WHERE namesake.name = regexp_replace(editor.name, '^.*>', '') AND namesake.kind <> 'ip'
            )
    END AS namesake
FROM store.editor_verdicts AS verdict
INNER JOIN store.editors AS editor ON verdict.editor_id = editor.editor_id
LEFT JOIN store.decisions AS decision ON verdict.editor_id = decision.editor_id AND decision.undone_at IS NULL
LEFT JOIN store.accounts AS account ON verdict.editor_id = account.editor_id
LEFT JOIN store.regulars AS regular ON verdict.editor_id = regular.editor_id
WHERE
    verdict.classification_id = (SELECT store.current_classification())
    AND coalesce(
        decision.label <> 'benign',
        NOT :only_confirmed AND verdict.probability >= :least
        -- A dump does not name the administrators, but they are regulars.
        -- A regular who has turned may have lost the password, and needs help rather than a block.
        AND (regular.editor_id IS NULL OR (account.editor_id IS NOT NULL AND verdict.turned_at IS NULL))
        AND verdict.editor_id IN (SELECT suspected.editor_id FROM suspected)
        AND (verdict.verdict = 'spammer' OR verdict.editor_id IN (
            SELECT damage.editor_id FROM store.visible_damage AS damage
            WHERE damage.decision IS DISTINCT FROM 'benign'
        ))
    )
    AND (editor.kind <> 'ip' OR EXISTS (
        SELECT 1 FROM suspected
        INNER JOIN store.revisions AS revision ON suspected.rev_id = revision.rev_id
        WHERE revision.editor_id = verdict.editor_id AND revision.saved_at > now() - interval '30 days'
    ))
    AND coalesce(account.groups, '{}') <@ :policy_plain_groups
    AND verdict.editor_id NOT IN (SELECT bot.editor_id FROM store.known_bots AS bot)
    AND NOT EXISTS (
        SELECT 1 FROM store.deletions AS entry
        WHERE entry.deleter_id = verdict.editor_id
    )
    AND NOT EXISTS (
        SELECT 1 FROM store.standing_blocks AS block
        WHERE block.target_id = verdict.editor_id AND block.is_indefinite AND NOT block.is_partial
    )
ORDER BY editor.name;
