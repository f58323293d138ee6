-- All edits are to be measured again. Those of deleted pages stay as they are, as nothing could replace them.
DELETE FROM store.edit_changes AS held
WHERE NOT EXISTS (
    SELECT 1 FROM store.scorable_edits AS edit
    WHERE edit.rev_id = held.rev_id AND NOT edit.has_texts
);
