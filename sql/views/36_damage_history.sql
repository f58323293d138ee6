CREATE OR REPLACE VIEW analytics.damage_history AS
SELECT
    suspect.rev_id,
    revision.page_title,
    revision.editor,
    suspect.kind,
    revision.saved_at,
    ending.ended_at,
    ending.ended_how,
    ending.ended_by
FROM store.suspect_edits AS suspect
INNER JOIN analytics.revisions AS revision ON suspect.rev_id = revision.rev_id
LEFT JOIN store.survivals AS survival ON suspect.rev_id = survival.rev_id
LEFT JOIN store.fates AS fate ON suspect.rev_id = fate.rev_id AND fate.valid_until IS NULL
LEFT JOIN store.deleted_revisions AS deleted ON suspect.rev_id = deleted.rev_id
LEFT JOIN LATERAL (
    SELECT
        revert.saved_at AS ended_at,
        'reverted' AS ended_how,
        revert.editor AS ended_by
    FROM analytics.revisions AS revert
    WHERE revert.rev_id = fate.revert_id AND survival.stands IS NOT TRUE
    UNION ALL
    SELECT
        deleted.logged_at AS ended_at,
        'deleted' AS ended_how,
        (
            SELECT min(entry.administrator) FROM analytics.deletions AS entry
            WHERE entry.page_title = revision.page_title AND entry.logged_at = deleted.logged_at
        ) AS ended_by
    WHERE deleted.rev_id IS NOT NULL
    UNION ALL
    (
        -- The later edit that took out most of the author's words, or else the next one.
        SELECT
            mend.saved_at AS ended_at,
            CASE WHEN later.is_unchanged THEN 'moved' ELSE 'edited' END AS ended_how,
            mend.editor AS ended_by
        FROM store.edits AS later
        INNER JOIN analytics.revisions AS mend ON later.rev_id = mend.rev_id
        LEFT JOIN store.interactions AS removal
            ON later.rev_id = removal.rev_id AND suspect.editor_id = removal.target_id
        WHERE
            later.page_id = suspect.page_id AND later.position > suspect.position
            AND NOT survival.stands AND fate.revert_id IS NULL
        ORDER BY coalesce(removal.words_deleted + removal.words_replaced, 0) DESC, later.position ASC
        LIMIT 1
    )
    ORDER BY ended_at  -- noqa: RF02
    LIMIT 1
) AS ending ON TRUE
WHERE
    suspect.classification_id = (SELECT store.current_classification())
    AND suspect.decision IS DISTINCT FROM 'benign';

COMMENT ON VIEW analytics.damage_history IS
'Every edit that is or was likely damage, with its end. What a patroller dismissed is left out.';
COMMENT ON COLUMN analytics.damage_history.rev_id IS 'The edit.';
COMMENT ON COLUMN analytics.damage_history.page_title IS 'Its page.';
COMMENT ON COLUMN analytics.damage_history.editor IS 'Its author.';
COMMENT ON COLUMN analytics.damage_history.kind IS 'spam or vandalism.';
COMMENT ON COLUMN analytics.damage_history.saved_at IS 'When it was saved.';
COMMENT ON COLUMN analytics.damage_history.ended_at IS 'When readers stopped seeing it; NULL if it stands.';
COMMENT ON COLUMN analytics.damage_history.ended_how IS
'reverted, deleted, moved or edited. For edited, the end is the later edit that removed most of the author''s words.';
COMMENT ON COLUMN analytics.damage_history.ended_by IS 'Who ended it.';
