-- The regulars, less those whom the wiki has turned against. :reader hears of the editors whom a change concerns.
CREATE TEMPORARY TABLE current_witnesses ON COMMIT DROP AS
WITH reverted AS (
    SELECT
        undoing.author_id AS editor_id,
        count(DISTINCT undoing.undone_id) AS edits
    FROM store.reverts AS undoing
    INNER JOIN store.regulars AS regular ON undoing.author_id = regular.editor_id
    GROUP BY undoing.author_id
    HAVING count(*) > 5
)

SELECT
    regular.editor_id,
    regular.since,
    editor.name !~* :policy_bot_name AND bot.editor_id IS NULL AS reads
FROM store.regulars AS regular
INNER JOIN store.editors AS editor ON regular.editor_id = editor.editor_id
LEFT JOIN store.known_bots AS bot ON regular.editor_id = bot.editor_id
LEFT JOIN reverted ON regular.editor_id = reverted.editor_id
WHERE
    NOT EXISTS (
        SELECT 1 FROM store.decisions AS decision
        WHERE decision.editor_id = regular.editor_id AND decision.undone_at IS NULL AND decision.label <> 'benign'
    )
    AND NOT EXISTS (
        SELECT 1 FROM store.standing_blocks AS block
        WHERE block.target_id = regular.editor_id AND block.cause <> 'other' AND block.is_indefinite
    )
    -- At most half of their edits were reverted.
    AND (reverted.editor_id IS NULL OR EXISTS (
        SELECT 1 FROM store.revisions AS own
        WHERE own.editor_id = regular.editor_id
        OFFSET 2 * reverted.edits - 1  -- noqa: AM09
    ));

CREATE TEMPORARY TABLE changed_witnesses ON COMMIT DROP AS
SELECT coalesce(held.editor_id, fresh.editor_id) AS editor_id
FROM store.witnesses AS held
FULL JOIN current_witnesses AS fresh ON held.editor_id = fresh.editor_id
WHERE (held.since, held.reads) IS DISTINCT FROM (fresh.since, fresh.reads);

DELETE FROM store.witnesses
WHERE editor_id IN (SELECT changed.editor_id FROM changed_witnesses AS changed);

INSERT INTO store.witnesses SELECT * FROM current_witnesses ON CONFLICT DO NOTHING;  -- noqa: AM04

ANALYZE changed_witnesses, store.witnesses;

WITH concerned AS (
    SELECT editor_id FROM changed_witnesses
    UNION
    SELECT edit.editor_id
    FROM store.edits AS edit
    LEFT JOIN store.witnesses AS witness ON edit.editor_id = witness.editor_id
    WHERE witness.editor_id IS NULL AND edit.page_id IN (
        SELECT revision.page_id FROM changed_witnesses AS changed
        INNER JOIN store.revisions AS revision ON changed.editor_id = revision.editor_id
    )
)

INSERT INTO store.history_changes (reader, editor_ids)
SELECT
    :reader AS reader,
    array_agg(editor_id) AS editor_ids
FROM concerned
WHERE editor_id IS NOT NULL AND EXISTS (SELECT 1 FROM store.editor_states)
GROUP BY editor_id >> 60;
