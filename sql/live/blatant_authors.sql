-- Those of the editors :editor_ids who have made a blatant edit that their kept state does not hold yet.
SELECT kept.editor_id FROM store.editor_states AS kept
WHERE kept.editor_id = any(cast(:editor_ids AS bigint[])) AND EXISTS (
    SELECT 1 FROM store.revisions AS revision
    INNER JOIN store.edit_scores AS scored ON revision.rev_id = scored.rev_id AND scored.model_id = :model_id
    WHERE
        revision.editor_id = kept.editor_id AND revision.saved_at > kept.last_at
        AND scored.score >= :policy_blatant_advert
);
