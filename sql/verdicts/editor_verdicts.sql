-- One verdict for each editor, with its reasons.
WITH records AS (
    SELECT
        edit.editor_id,
        count(*) AS edits,
        count(*) FILTER (WHERE undone.is_rejected) AS rejected
    FROM store.edits AS edit
    LEFT JOIN store.undone_edits AS undone
        ON edit.rev_id = undone.rev_id AND undone.classification_id = :classification_id
    WHERE edit.editor_id IS NOT NULL
    GROUP BY edit.editor_id
)

INSERT INTO store.editor_verdicts (classification_id, editor_id, verdict, reasons)
SELECT
    :classification_id AS classification_id,
    editor.editor_id,
    CASE
        WHEN bot.editor_id IS NOT NULL OR vote.network_class = 'reliable' THEN 'benign'
        WHEN vote.votes_against > vote.votes_for THEN 'vandal'
        WHEN vote.votes_for > vote.votes_against THEN 'benign'
        ELSE 'unknown'
    END AS verdict,
    concat_ws(
        '; ',
        CASE WHEN bot.editor_id IS NOT NULL THEN 'a known bot' END,
        CASE
            WHEN vote.network_class = 'reliable' THEN 'in the reliable core'
            WHEN vote.round > 0 THEN format('judges: %s against, %s for', vote.votes_against, vote.votes_for)
            ELSE 'no judge has dealt with this editor'
        END,
        CASE
            WHEN records.edits > 0 THEN format('edits rejected by others: %s of %s', records.rejected, records.edits)
        END
    ) AS reasons
FROM store.editors AS editor
LEFT JOIN records ON editor.editor_id = records.editor_id
LEFT JOIN store.network_votes AS vote
    ON editor.editor_id = vote.editor_id AND vote.classification_id = :classification_id
LEFT JOIN store.known_bots AS bot ON editor.editor_id = bot.editor_id
WHERE records.editor_id IS NOT NULL OR vote.editor_id IS NOT NULL;
