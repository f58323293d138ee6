CREATE OR REPLACE VIEW store.open_cases AS
WITH items AS MATERIALIZED (
    SELECT
        damage.editor_id,
        damage.rev_id,
        damage.page_id,
        damage.kind,
        damage.score
    FROM store.visible_damage AS damage
    WHERE damage.decision IS NULL
    UNION ALL
    SELECT
        verdict.editor_id,
        NULL AS rev_id,
        NULL AS page_id,
        CASE WHEN verdict.verdict = 'spammer' THEN 'spam' ELSE 'vandalism' END AS kind,
        verdict.probability AS score
    FROM store.editor_verdicts AS verdict
    LEFT JOIN store.decisions AS decision ON verdict.editor_id = decision.editor_id AND decision.undone_at IS NULL
    INNER JOIN store.editors AS editor ON verdict.editor_id = editor.editor_id
    WHERE
        verdict.classification_id = (SELECT store.current_classification())
        AND verdict.verdict IN ('spammer', 'vandal') AND decision.label IS NULL
),

-- Being tied to a spammer is no verdict, so a campaign's case holds only its members who are open cases themselves.
keyed AS (
    SELECT
        items.*,
        CASE
            WHEN items.editor_id IS NULL THEN 'r' || items.rev_id
            WHEN member.campaign_id IS NOT NULL AND min(items.editor_id) OVER tied <> max(items.editor_id) OVER tied
                THEN 'c' || member.campaign_id
            ELSE 'e' || items.editor_id
        END AS case_key
    FROM items
    LEFT JOIN store.campaign_members AS member
        ON items.editor_id = member.editor_id AND member.classification_id = (SELECT store.current_classification())
    WINDOW tied AS (PARTITION BY member.campaign_id)
)

SELECT
    case_key,
    array_agg(DISTINCT editor_id) AS editor_ids,
    count(DISTINCT page_id) AS pages,
    CASE WHEN 2 * count(*) FILTER (WHERE kind = 'spam') >= count(*) THEN 'spam' ELSE 'vandalism' END AS kind,
    max(score) AS score,
    to_hex(bit_xor(hashint8extended(coalesce(rev_id, editor_id), 0))) AS version,
    (array_agg(editor_id ORDER BY rev_id IS NULL ASC, score DESC NULLS LAST, rev_id ASC))[1] AS first_editor_id,
    (array_agg(rev_id ORDER BY rev_id IS NULL ASC, score DESC NULLS LAST, rev_id ASC))[1] AS first_rev_id
FROM keyed
GROUP BY case_key;

COMMENT ON COLUMN store.open_cases.case_key IS
'An editor, a campaign, or a hidden editor''s edit, that awaits a decision.';
COMMENT ON COLUMN store.open_cases.editor_ids IS 'Its editors.';
COMMENT ON COLUMN store.open_cases.pages IS 'Its pages with undecided standing damage.';
COMMENT ON COLUMN store.open_cases.kind IS 'spam or vandalism.';
COMMENT ON COLUMN store.open_cases.score IS 'The highest of its scores.';
COMMENT ON COLUMN store.open_cases.version IS 'Changes when an editor or an edit joins it or leaves it.';
COMMENT ON COLUMN store.open_cases.first_editor_id IS 'Its worst editor.';
COMMENT ON COLUMN store.open_cases.first_rev_id IS 'Its worst standing edit.';
