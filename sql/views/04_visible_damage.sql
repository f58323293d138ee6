-- What is loaded after a classification takes a revert or a deletion into account at once.
CREATE OR REPLACE VIEW store.visible_damage AS
SELECT
    survival.rev_id,
    edit.page_id,
    edit.position,
    edit.editor_id,
    suspect.kind,
    suspect.score,
    suspect.is_by_offender,
    suspect.decision,
    survival.excerpt,
    suspect.grounds
FROM store.survivals AS survival
INNER JOIN store.edits AS edit ON survival.rev_id = edit.rev_id
CROSS JOIN
    LATERAL (
        SELECT weighed.* FROM store.weighed_edits AS weighed
        WHERE
            weighed.classification_id = (SELECT store.current_classification()) AND weighed.rev_id = survival.rev_id
            AND weighed.is_suspect
        LIMIT 1  -- noqa: AM09
    ) AS suspect
LEFT JOIN store.deleted_revisions AS deleted ON survival.rev_id = deleted.rev_id
WHERE
    survival.stands AND deleted.rev_id IS NULL
    AND (survival.checked_with IS NOT NULL OR NOT EXISTS (
        SELECT 1 FROM store.reverts AS undoing
        WHERE undoing.undone_id = survival.rev_id
    ));

COMMENT ON COLUMN store.visible_damage.rev_id IS 'A suspect edit that readers can still see. It may be dismissed.';
COMMENT ON COLUMN store.visible_damage.page_id IS 'Its page.';
COMMENT ON COLUMN store.visible_damage.position IS 'Its place there.';
COMMENT ON COLUMN store.visible_damage.editor_id IS 'Its author.';
COMMENT ON COLUMN store.visible_damage.kind IS 'spam or vandalism.';
COMMENT ON COLUMN store.visible_damage.score IS 'As in weighed_edits.';
COMMENT ON COLUMN store.visible_damage.is_by_offender IS 'The verdict on its author makes it suspect.';
COMMENT ON COLUMN store.visible_damage.decision IS 'What a patroller said of it, or else of its author.';
COMMENT ON COLUMN store.visible_damage.excerpt IS 'Of what it added or removed.';
COMMENT ON COLUMN store.visible_damage.grounds IS 'As in weighed_edits.';
