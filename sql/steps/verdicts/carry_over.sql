-- A verdict whose signals and :method have not changed is copied. The other editors are returned, in batches.
CREATE TEMPORARY TABLE signals ON COMMIT DROP AS
SELECT
    editor_id,
    hash_record_extended(row(
        kind, conduct, is_bot, is_regular, is_reliable, votes_for, votes_against, is_suspect, peer_score,
        has_proven_peer, repeats_spam, spam_score, spam_reasons, vandal_score, vandal_reasons,
        (cast(:accepted_from AS integer[]))[level + 1]
    ), hashtextextended(:method, 0)) AS digest
FROM store.editor_signals
WHERE classification_id = :classification_id AND is_judged;

ANALYZE signals;

WITH copied AS (
    INSERT INTO store.editor_verdicts (
        classification_id, editor_id, vandal_score, spam_score, top_edit_score, evidence, last_edit_at, edits,
        rejected_edits, flagged_edits, signals_disagree, verdict, reasons, probability, telling_id, digest, turned_at,
        grounds
    )
    SELECT
        :classification_id AS classification_id,
        held.editor_id,
        held.vandal_score,
        held.spam_score,
        held.top_edit_score,
        held.evidence,
        held.last_edit_at,
        held.edits,
        held.rejected_edits,
        held.flagged_edits,
        held.signals_disagree,
        held.verdict,
        held.reasons,
        held.probability,
        held.telling_id,
        held.digest,
        held.turned_at,
        held.grounds
    FROM store.editor_verdicts AS held
    INNER JOIN signals ON held.editor_id = signals.editor_id AND held.digest = signals.digest
    WHERE held.classification_id = (SELECT store.current_classification())
    RETURNING editor_id
),

lacking AS (
    SELECT
        signals.*,
        row_number() OVER (ORDER BY signals.editor_id) / :batch_size AS batch
    FROM signals
    LEFT JOIN copied ON signals.editor_id = copied.editor_id
    WHERE copied.editor_id IS NULL
)

SELECT
    array_agg(editor_id) AS editor_ids,
    array_agg(digest) AS digests
FROM lacking
GROUP BY batch;
