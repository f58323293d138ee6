-- What each editor's edits contain, and what became of them.
CREATE TEMPORARY TABLE records ON COMMIT DROP AS
WITH places AS MATERIALIZED (
    SELECT
        page_id,
        mod(namespace, 2) = 1 AS is_talk,
        substring(lower(title) FROM '[^:/]*$') = any(cast(:sandboxes AS text[])) AS is_sandbox
    FROM store.pages
),

own_edits AS (
    SELECT
        revision.editor_id,
        revision.rev_id,
        undone.rev_id IS NULL AS stands,
        undone.is_rejected,
        -- A page that was deleted as outdated, say, is no charge against those who wrote on it.
        undone.is_rejected AND coalesce(deleted.cause <> 'other', undone.revert_id IS NOT NULL)
        AND NOT page.is_sandbox AS is_charged,
        content.size_change < -200 - 3 * revision.size AND NOT page.is_sandbox AS destroys,
        named.cause AS revert_cause,
        deleted.cause AS deletion_cause,
        reviewed.is_wiped,
        reviewed.seen_at IS NOT NULL AS is_seen,
        content.domains <> '{}' OR content.hiding IS NOT NULL AS has_links,
        content.previous_id >= 0 OR early.content_digest IS NOT NULL AS has_content,
        -- An edit that a patroller has dismissed no longer counts.
        dismissal.rev_id IS NOT NULL AS is_dismissed,
        CASE WHEN dismissal.rev_id IS NULL THEN scored.score END AS score,
        -- Tests belong in a sandbox, and chat on a talk page.
        CASE WHEN page.is_sandbox THEN 0.1 WHEN page.is_talk AND content.size_change > 0 THEN 0.7 ELSE 1 END AS gravity,
        -- An address passes to other people: its edits count half for each year before its last one.
        CASE
            WHEN editor.kind = 'ip'
                THEN power(0.5, date_part('epoch', spans.last_edit_at - revision.saved_at) / 31557600)
            ELSE 1
        END AS weight
    FROM store.revisions AS revision
    INNER JOIN spans ON revision.editor_id = spans.editor_id
    INNER JOIN store.editors AS editor ON revision.editor_id = editor.editor_id
    INNER JOIN places AS page ON revision.page_id = page.page_id
    LEFT JOIN store.reviewed_edits AS reviewed ON revision.rev_id = reviewed.rev_id
    LEFT JOIN store.undone_edits AS undone
        ON revision.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    LEFT JOIN store.revert_causes AS named ON undone.revert_id = named.rev_id AND undone.is_rejected
    LEFT JOIN store.deleted_edits AS deleted ON revision.rev_id = deleted.rev_id
    LEFT JOIN store.edit_contents AS content ON revision.rev_id = content.rev_id
    LEFT JOIN store.first_edits AS early ON revision.editor_id = early.editor_id AND revision.rev_id = early.rev_id
    LEFT JOIN store.edit_scores AS scored
        ON revision.rev_id = scored.rev_id AND scored.model_id = (
            SELECT used.model_id FROM used
            WHERE used.kind = 'edit'
        )
    LEFT JOIN store.decisions AS dismissal
        ON revision.rev_id = dismissal.rev_id AND dismissal.undone_at IS NULL AND dismissal.label = 'benign'
)

-- Sums are rounded, so that the order of adding cannot matter.
SELECT
    editor_id,
    count(*) FILTER (WHERE is_rejected) AS rejected,
    count(*) FILTER (WHERE is_rejected AND NOT is_dismissed AND revert_cause = 'spam') AS reverted_as_spam,
    count(*) FILTER (WHERE is_rejected AND NOT is_dismissed AND revert_cause = 'vandalism')
        AS reverted_as_vandalism,
    count(*) FILTER (WHERE revert_cause = 'explained') AS reverted_with_reason,
    count(*) FILTER (WHERE deletion_cause = 'spam' AND NOT is_dismissed) AS deleted_as_spam,
    count(*) FILTER (WHERE deletion_cause = 'vandalism' AND NOT is_dismissed) AS deleted_as_vandalism,
    count(*) FILTER (WHERE stands AND is_wiped) AS wiped,
    count(*) FILTER (WHERE stands AND is_seen AND NOT is_wiped) AS accepted,
    count(*) FILTER (WHERE stands AND NOT is_wiped) AS standing,
    count(*) FILTER (WHERE destroys AND NOT is_dismissed) AS destructive,
    count(score) AS scored,
    sum(cast(score >= (
        SELECT used.threshold FROM used
        WHERE used.kind = 'edit'
    ) AS integer)) AS flagged,
    max(score) AS top_score,
    round(cast(sum(weight * gravity * score) / sum(weight) FILTER (WHERE score IS NOT NULL) AS numeric), 6)
        AS mean_score,
    round(cast(sum(weight * cast(is_charged AND NOT is_dismissed AS integer)) / sum(weight) AS numeric), 6)
        AS charged_share,
    -- The last element of the greatest array is the id of the worst edit.
    (max(ARRAY[coalesce(score, 0), rev_id]) FILTER (WHERE has_content AND NOT is_dismissed))[2] AS worst_id,
    (max(ARRAY[coalesce(score, 0), rev_id]) FILTER (WHERE has_content AND has_links AND NOT is_dismissed))[2]
        AS worst_link_id
FROM own_edits
GROUP BY editor_id;

ANALYZE records;
