-- Every rule that labels an edit, for the newest :most. The first that applies decides; the rest are doubtful.
WITH horizon AS (
    SELECT max(saved_at) - interval '7 days' AS settled_before FROM store.revisions
),

ever_undone AS (
    SELECT DISTINCT undone_id FROM store.reverts
),

judged AS (
    SELECT
        edit.rev_id,
        edit.saved_at,
        CASE
            -- A name or summary that was hidden later would give the label away.
            WHEN hidden.rev_id IS NOT NULL THEN NULL
            WHEN decision.label IS NOT NULL THEN decision.label <> 'benign'
            WHEN edit.saved_at > horizon.settled_before THEN NULL
            -- Nobody has reverted it. An edit that was reverted and then restored was fought over.
            WHEN undone.rev_id IS NULL AND undoing.undone_id IS NULL THEN FALSE
            -- Someone else reverted it soon, and that stands. A revert that is reverted is part of an edit war.
            WHEN undone.is_rejected AND revert.saved_at - edit.saved_at <= '7 days' AND edit.restored_id IS NULL
                THEN TRUE
        END AS label
    FROM store.scorable_edits AS edit
    CROSS JOIN horizon
    LEFT JOIN ever_undone AS undoing ON edit.rev_id = undoing.undone_id
    LEFT JOIN store.undone_edits AS undone
        ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    LEFT JOIN store.revisions AS revert ON undone.revert_id = revert.rev_id
    LEFT JOIN store.redactions AS hidden ON edit.rev_id = hidden.rev_id
    LEFT JOIN store.decisions AS decision ON edit.rev_id = decision.rev_id AND decision.undone_at IS NULL
)

SELECT
    rev_id,
    label
FROM judged
WHERE label IS NOT NULL
ORDER BY saved_at DESC, rev_id DESC
LIMIT :most;
