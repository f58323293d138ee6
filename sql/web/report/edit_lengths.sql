-- Table I of the signed-network paper: words an edit, over all edits, as each editor's mean, and as each pair's.
WITH counts AS MATERIALIZED (
    SELECT
        interaction.rev_id,
        interaction.source_id,
        interaction.target_id,
        counted.kind,
        counted.words
    FROM store.interactions AS interaction
    INNER JOIN store.revisions AS revision ON interaction.rev_id = revision.rev_id
    CROSS JOIN
        LATERAL (
            VALUES
            ('inserted', interaction.words_inserted),
            ('deleted', interaction.words_deleted),
            ('replaced', interaction.words_replaced)
        ) AS counted (kind, words)
    WHERE
        counted.words > 0
        AND (:since IS NULL OR revision.saved_at >= :since) AND (:until IS NULL OR revision.saved_at < :until)
),

levels AS (
    SELECT
        CASE WHEN grouping(rev_id) = 0 THEN 'edit' WHEN grouping(target_id) = 0 THEN 'pair' ELSE 'editor' END AS level,
        kind,
        cast(sum(words) AS double precision) / count(DISTINCT rev_id) AS words
    FROM counts
    GROUP BY GROUPING SETS ((kind, rev_id), (kind, source_id), (kind, source_id, target_id))
)

SELECT
    level,
    kind,
    avg(words) AS mean,
    percentile_disc(ARRAY[0.5, 0.9, 0.999]) WITHIN GROUP (ORDER BY words) AS percentiles
FROM levels
GROUP BY level, kind
ORDER BY level, kind;
