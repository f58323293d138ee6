-- The queue of flagged editors. A filter that is NULL lets all through.
SELECT
    flagged.editor,
    flagged.editor_kind,
    flagged.computed_verdict AS verdict,
    flagged.decision,
    flagged.reasons,
    flagged.last_edit_at,
    greatest(flagged.vandal_score, flagged.spam_score, flagged.top_edit_score) AS score
FROM analytics.editor_verdicts AS flagged
WHERE
    flagged.computed_verdict IN ('vandal', 'spammer')
    AND (:kind IS NULL OR :kind IN (flagged.computed_verdict, flagged.editor_kind))
    AND (:score IS NULL OR greatest(flagged.vandal_score, flagged.spam_score, flagged.top_edit_score) >= :score)
    AND (:is_decided IS NULL OR (flagged.decision IS NOT NULL) = :is_decided)
    AND (coalesce(cast(:since AS text), :page) IS NULL OR flagged.editor IN (
        SELECT revision.editor FROM analytics.revisions AS revision
        WHERE
            (:since IS NULL OR (revision.saved_at >= :since AND revision.saved_at < :until))
            AND (:page IS NULL OR revision.page_title = :page)
    ))
ORDER BY cast(flagged.last_edit_at AS date) DESC NULLS LAST, flagged.evidence DESC, flagged.editor ASC
LIMIT :most OFFSET :skip;
