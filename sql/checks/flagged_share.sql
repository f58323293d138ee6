WITH shares AS (
    SELECT
        classification_id,
        100 * avg(cast(verdict IN ('vandal', 'spammer') AS integer)) AS percent
    FROM store.editor_verdicts
    GROUP BY classification_id
    -- Verdicts without a probability come from a release that weighed differently.
    HAVING count(probability) >= 100
)

SELECT
    FALSE AS is_fatal,
    format(
        'The share of editors flagged would jump from %s%% to %s%%. Look at what was loaded or changed last.',
        round(shown.percent, 1), round(draft.percent, 1)
    ) AS problem
FROM shares AS draft
INNER JOIN shares AS shown ON shown.classification_id = store.current_classification()
WHERE draft.classification_id = :classification_id AND draft.percent > greatest(1.5 * shown.percent, shown.percent + 5);
