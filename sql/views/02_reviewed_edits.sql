CREATE OR REPLACE VIEW store.reviewed_edits AS
WITH reverted AS (
    SELECT
        edit.editor_id,
        count(DISTINCT edit.rev_id) AS edits
    FROM store.reverts AS undoing
    INNER JOIN store.edits AS edit ON undoing.undone_id = edit.rev_id
    INNER JOIN store.regulars AS regular ON edit.editor_id = regular.editor_id
    GROUP BY edit.editor_id
    HAVING count(*) > 5
),

mostly_reverted AS (
    SELECT reverted.editor_id FROM reverted
    WHERE 2 * reverted.edits > (
        SELECT count(*) FROM store.revisions AS own
        WHERE own.editor_id = reverted.editor_id
    )
),

-- Regulars, less those whom the wiki has turned against.
witnesses AS (
    SELECT
        regular.editor_id,
        regular.since,
        -- A bot edits a page without reading it.
        editor.name !~* 'bot\M' AND bot.editor_id IS NULL AS reads
    FROM store.regulars AS regular
    INNER JOIN store.editors AS editor ON regular.editor_id = editor.editor_id
    LEFT JOIN store.known_bots AS bot ON regular.editor_id = bot.editor_id
    WHERE
        NOT EXISTS (
            SELECT 1 FROM store.decisions AS decision
            WHERE decision.editor_id = regular.editor_id AND decision.undone_at IS NULL AND decision.label <> 'benign'
        )
        AND NOT EXISTS (
            SELECT 1 FROM store.standing_blocks AS block
            WHERE block.target_id = regular.editor_id AND block.cause <> 'other' AND block.is_indefinite
        )
        AND regular.editor_id NOT IN (SELECT mostly_reverted.editor_id FROM mostly_reverted)
),

-- Most of its words were taken out again within five edits, though not by a revert.
wiped AS (
    SELECT edit.rev_id
    FROM store.interactions AS removal
    INNER JOIN store.edits AS remover ON removal.rev_id = remover.rev_id
    INNER JOIN store.edits AS edit
        ON
            remover.page_id = edit.page_id AND edit.position BETWEEN remover.position - 5 AND remover.position - 1
            AND removal.target_id = edit.editor_id
    INNER JOIN store.edit_contents AS content ON edit.rev_id = content.rev_id
    WHERE removal.words_deleted + removal.words_replaced > 0 AND content.terms <> '{}'
    GROUP BY edit.rev_id, content.rev_id
    HAVING sum(removal.words_deleted + removal.words_replaced) >= cardinality(content.terms)
)

SELECT
    edit.rev_id,
    witness.editor_id IS NULL AND wiped.rev_id IS NOT NULL AS is_wiped,
    least(
        CASE WHEN witness.editor_id IS NOT NULL THEN greatest(revision.saved_at, witness.since) END,
        min(greatest(revision.saved_at, witness.since)) FILTER (WHERE witness.reads) OVER (
            PARTITION BY edit.page_id ORDER BY edit.position DESC
        )
    ) AS seen_at
FROM store.edits AS edit
INNER JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
LEFT JOIN witnesses AS witness ON edit.editor_id = witness.editor_id
LEFT JOIN wiped ON edit.rev_id = wiped.rev_id;

COMMENT ON COLUMN store.reviewed_edits.rev_id IS 'The edit.';
COMMENT ON COLUMN store.reviewed_edits.is_wiped IS 'Its author is no regular, and others soon removed its words.';
COMMENT ON COLUMN store.reviewed_edits.seen_at IS 'When a regular first wrote it or edited after it; NULL if none has.';
