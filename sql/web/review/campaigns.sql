-- Campaigns in which a flagged member waits for a decision; first those with the most damage standing.
WITH standing AS (
    SELECT
        editor_id,
        count(*) AS edits,
        min(excerpt) AS excerpt
    FROM store.visible_damage
    GROUP BY editor_id
)

SELECT
    member.campaign_id,
    json_agg(json_build_object(
        'editor', editor.name,
        'verdict', verdict.verdict,
        'decision', decision.label,
        'shared', member.shared,
        'excerpt', coalesce(standing.excerpt, store.deed(verdict.telling_id))
    ) ORDER BY verdict.probability DESC, editor.name ASC) AS members
FROM store.campaign_members AS member
INNER JOIN store.editors AS editor ON member.editor_id = editor.editor_id
INNER JOIN store.editor_verdicts AS verdict
    ON member.classification_id = verdict.classification_id AND member.editor_id = verdict.editor_id
LEFT JOIN store.decisions AS decision ON member.editor_id = decision.editor_id AND decision.undone_at IS NULL
LEFT JOIN standing ON member.editor_id = standing.editor_id
WHERE member.classification_id = (SELECT store.current_classification())
GROUP BY member.campaign_id
HAVING bool_or(decision.label IS NULL AND verdict.verdict IN ('vandal', 'spammer'))
ORDER BY sum(standing.edits) DESC NULLS LAST, count(*) DESC, member.campaign_id ASC
LIMIT :most OFFSET :skip;
