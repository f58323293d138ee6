SELECT
    flagged.editor,
    flagged.editor_kind,
    flagged.verdict,
    flagged.reasons,
    flagged.last_edit_at,
    count(*) OVER () AS suspects
FROM analytics.editor_verdicts AS flagged
WHERE
    flagged.verdict IN ('vandal', 'spammer')
    AND flagged.editor IN (
        SELECT revision.editor FROM analytics.revisions AS revision
        WHERE (:since IS NULL OR revision.saved_at >= :since) AND (:until IS NULL OR revision.saved_at < :until)
    )
ORDER BY flagged.evidence DESC, flagged.rejected_edits DESC, flagged.editor ASC
LIMIT :most;
