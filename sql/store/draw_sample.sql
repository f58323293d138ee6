-- The paper's sample: each network class is cut into ten groups by reputation, and :most are drawn from each group.
WITH next_sample AS (
    SELECT coalesce(max(sample_id), 0) + 1 AS sample_id FROM store.samples
),

grouped AS (
    SELECT
        vote.editor_id,
        vote.network_class,
        verdict.verdict,
        ntile(10) OVER (PARTITION BY vote.network_class ORDER BY standing.reputation, vote.editor_id) AS decile
    FROM store.network_votes AS vote
    INNER JOIN store.reputations AS standing
        ON vote.classification_id = standing.classification_id AND vote.editor_id = standing.editor_id
    INNER JOIN store.editor_verdicts AS verdict
        ON vote.classification_id = verdict.classification_id AND vote.editor_id = verdict.editor_id
    WHERE vote.classification_id = store.current_classification() AND vote.network_class <> 'unclassified'
),

shuffled AS (
    SELECT
        grouped.*,
        next_sample.sample_id,
        row_number() OVER (
            PARTITION BY grouped.network_class, grouped.decile
            ORDER BY hashint8extended(grouped.editor_id, coalesce(cast(:seed AS bigint), next_sample.sample_id))
        ) AS place
    FROM grouped
    CROSS JOIN next_sample
)

INSERT INTO store.samples (sample_id, editor_id, network_class, decile, verdict, drawn_at)
SELECT
    sample_id,
    editor_id,
    network_class,
    decile,
    verdict,
    now() AS drawn_at
FROM shuffled
WHERE place <= :most
RETURNING sample_id;
