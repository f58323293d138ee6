-- Standing damage that the recipient has not been told of and no patroller has seen, the worst first.
SELECT
    damage.rev_id,
    damage.page_id,
    revision.page_title,
    damage.kind,
    revision.editor,
    revision.diff_url,
    -- A digest quotes nothing, so the gaps stay empty.
    (store.in_words(damage.grounds, NULL, NULL))[1] AS reason
FROM store.visible_damage AS damage
INNER JOIN analytics.revisions AS revision ON damage.rev_id = revision.rev_id
LEFT JOIN store.announced AS announced
    ON damage.rev_id = announced.rev_id AND announced.recipient IN (:recipient, '')
WHERE announced.rev_id IS NULL AND damage.decision IS NULL
ORDER BY damage.score DESC, damage.rev_id DESC;
