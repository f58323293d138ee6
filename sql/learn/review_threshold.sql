-- The score from which an edit is worth a look: it lets through :budget edits a day of the last 30 loaded days or, if
-- that is NULL, the share :false_alarm_rate of the newest edits that are neither undone nor flagged.
-- Standing damage would raise that level. A flag is always worth a look.
WITH newest AS (
    SELECT
        scored.score,
        revision.saved_at,
        undone.rev_id IS NULL AND scored.score < coalesce(flagging.threshold, 1) AS stands
    FROM (
        SELECT
            rev_id,
            saved_at
        FROM store.revisions
        ORDER BY saved_at DESC, rev_id DESC
        LIMIT 100000
    ) AS revision
    INNER JOIN store.edit_scores AS scored ON revision.rev_id = scored.rev_id AND scored.model_id = :model_id
    INNER JOIN store.models AS flagging ON scored.model_id = flagging.model_id
    LEFT JOIN store.undone_edits AS undone
        ON revision.rev_id = undone.rev_id AND undone.classification_id = :classification_id
),

recent AS (
    SELECT newest.* FROM newest
    WHERE newest.saved_at > (SELECT max(latest.saved_at) - interval '30 days' FROM newest AS latest)
),

sized AS (
    SELECT
        CASE
            WHEN :budget IS NULL
                THEN (
                    SELECT percentile_disc(1 - :false_alarm_rate) WITHIN GROUP (ORDER BY newest.score) FROM newest
                    WHERE newest.stands
                )
            ELSE (
                SELECT min(top.score) FROM (
                    SELECT recent.score FROM recent
                    ORDER BY recent.score DESC
                    LIMIT (
                        SELECT
                            ceil(
                                :budget
                                * greatest(1, date_part('epoch', max(span.saved_at) - min(span.saved_at)) / 86400)
                            )
                        FROM recent AS span
                    )
                ) AS top
            )
        END AS score
)

UPDATE store.classification_models AS chosen
SET review_threshold = least(sized.score, model.threshold)
FROM sized, store.models AS model
WHERE chosen.classification_id = :classification_id AND chosen.model_id = :model_id AND model.model_id = :model_id;
