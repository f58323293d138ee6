-- Why the edit :rev_id is suspect. If that is NULL, the reasons for the verdict on the editor :editor_id.
SELECT coalesce(
    (
        SELECT store.in_words(edit.grounds, edit.rev_id, edit.editor_id) FROM store.weighed_edits AS edit
        WHERE edit.rev_id = :rev_id AND edit.classification_id = (SELECT store.current_classification())
    ),
    (
        SELECT store.in_words(verdict.grounds, verdict.telling_id, verdict.editor_id)
        FROM store.editor_verdicts AS verdict
        WHERE verdict.editor_id = :editor_id AND verdict.classification_id = (SELECT store.current_classification())
    ),
    '{}'
) AS sentences;
