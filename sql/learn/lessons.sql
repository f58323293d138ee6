-- About how much the wiki has to teach the model that looks for :positive, or the edit model if that is NULL.
SELECT CASE
    WHEN :positive IS NULL
        THEN (
            SELECT count(*) FROM store.undone_edits AS undone
            WHERE undone.classification_id = :classification_id AND undone.is_rejected
        ) + (
            SELECT count(decision.rev_id) FROM store.decisions AS decision
            WHERE decision.undone_at IS NULL
        )
    ELSE (
        SELECT count(*) FROM store.account_labels AS labelled
        WHERE
            labelled.classification_id = :classification_id
            AND (labelled.label = :positive OR labelled.rule = 'decision')
    )
END AS lessons;
