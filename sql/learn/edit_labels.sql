-- Every rule that labels an edit, for the newest :most. The first that applies decides; the rest are doubtful.
WITH horizon AS (
    SELECT max(saved_at) - make_interval(days => :policy_settled_days) AS settled_before FROM store.revisions
),

ever_undone AS (
    SELECT DISTINCT undone_id FROM store.reverts
),

judged AS (
    SELECT
        edit.rev_id,
        edit.saved_at,
        decision.label IS NOT NULL AS is_decided,
        coalesce(
            decision.decided_at,
            revert.saved_at,
            deleted.logged_at,
            greatest(reviewed.seen_at, edit.saved_at + interval '7 days')
        ) AS known_at,
        coalesce(revert.saved_at, deleted.logged_at) AS removed_at,
        CASE
            -- A name or summary that was hidden later would give the label away. A deletion leaves the features whole.
            WHEN NOT hidden.is_deletion THEN NULL
            WHEN decision.label IS NOT NULL THEN decision.label <> 'benign'
            WHEN deleted.cause <> 'other' THEN TRUE
            WHEN edit.saved_at > horizon.settled_before THEN NULL
            -- Nobody has reverted it. An edit that was reverted and then restored was fought over.
            WHEN undone.rev_id IS NULL AND undoing.undone_id IS NULL
                THEN CASE
                    WHEN reviewed.seen_at IS NOT NULL AND NOT reviewed.is_wiped AND deleted.rev_id IS NULL THEN FALSE
                END
            -- Bots undo each other's links between languages.
            WHEN bot.editor_id IS NOT NULL OR (regular.editor_id IS NOT NULL AND editor.name ~* :policy_bot_name)
                THEN NULL
            -- Someone else reverted it soon, and that stands. A revert that is reverted is part of an edit war.
            WHEN undone.is_rejected AND revert.saved_at - edit.saved_at <= '7 days' AND edit.restored_id IS NULL
                THEN (
                    SELECT TRUE FROM store.heeded_reverts AS heeded
                    WHERE heeded.rev_id = undone.revert_id
                )
        END AS label
    FROM store.scorable_edits AS edit
    CROSS JOIN horizon
    INNER JOIN store.reviewed_edits AS reviewed ON edit.rev_id = reviewed.rev_id
    INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
    LEFT JOIN store.regulars AS regular ON revision.editor_id = regular.editor_id
    LEFT JOIN store.known_bots AS bot ON revision.editor_id = bot.editor_id
    LEFT JOIN ever_undone AS undoing ON edit.rev_id = undoing.undone_id
    LEFT JOIN store.undone_edits AS undone
        ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    LEFT JOIN store.revisions AS revert ON undone.revert_id = revert.rev_id
    LEFT JOIN store.deleted_edits AS deleted ON edit.rev_id = deleted.rev_id
    LEFT JOIN store.redactions AS hidden ON edit.rev_id = hidden.rev_id
    LEFT JOIN store.decisions AS decision ON edit.rev_id = decision.rev_id AND decision.undone_at IS NULL
)

SELECT
    rev_id,
    label,
    is_decided,
    known_at,
    removed_at
FROM judged
WHERE label IS NOT NULL
ORDER BY saved_at DESC, rev_id DESC
LIMIT :most;
