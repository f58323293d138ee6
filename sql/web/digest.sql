-- Standing damage that the recipient has not been told of and no patroller has seen, the worst first.
SELECT
    damage.rev_id,
    damage.page_id,
    damage.page_title,
    damage.kind,
    damage.editor,
    damage.diff_url
FROM analytics.standing_damage AS damage
LEFT JOIN store.announced AS announced
    ON damage.rev_id = announced.rev_id AND announced.recipient IN (:recipient, '')
WHERE announced.rev_id IS NULL AND damage.decision IS NULL
ORDER BY damage.score DESC, damage.rev_id DESC;
