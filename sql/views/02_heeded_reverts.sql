-- A function, so that it is asked only where the reverter is no witness.
CREATE OR REPLACE FUNCTION store.is_seen_by_witness(changed_id bigint, place integer) RETURNS boolean
LANGUAGE sql STABLE PARALLEL SAFE SECURITY DEFINER SET search_path = '' COST 20
AS $$
SELECT (
    SELECT later.position FROM store.edits AS later
    INNER JOIN store.witnesses AS witness ON later.editor_id = witness.editor_id AND witness.reads
    WHERE later.page_id = changed_id AND later.position > place
    ORDER BY later.position
    LIMIT 1
) IS NOT NULL
$$;

-- Where so little is loaded that nobody has earned trust yet, this is all that tells a patroller from a spammer.
CREATE OR REPLACE FUNCTION store.links_nowhere(author_id bigint) RETURNS boolean
LANGUAGE sql STABLE STRICT PARALLEL SAFE SECURITY DEFINER SET search_path = '' COST 20
AS $$
SELECT NOT EXISTS (
    SELECT FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id AND edit.restored_id IS NULL
    INNER JOIN store.edit_contents AS content ON revision.rev_id = content.rev_id
    WHERE revision.editor_id = author_id AND content.domains || content.contacts <> '{}'
)
$$;

-- Anyone can revert, and write anything in the summary.
CREATE OR REPLACE VIEW store.heeded_reverts AS
SELECT
    revert.rev_id,
    CASE WHEN reverter.is_trusted OR named.cause = 'explained' THEN named.cause END AS cause
FROM store.edits AS revert
LEFT JOIN store.revert_causes AS named ON revert.rev_id = named.rev_id
LEFT JOIN store.witnesses AS witness ON revert.editor_id = witness.editor_id
LEFT JOIN store.bots AS bot ON revert.editor_id = bot.editor_id
LEFT JOIN store.accounts AS account ON revert.editor_id = account.editor_id
LEFT JOIN store.decisions AS decision ON revert.editor_id = decision.editor_id AND decision.undone_at IS NULL
CROSS JOIN
    LATERAL (
        SELECT
            coalesce(witness.editor_id, bot.editor_id) IS NOT NULL
            OR NOT coalesce(account.groups, '{}') <@ :policy_plain_groups
            OR (NOT EXISTS (SELECT 1 FROM store.witnesses) AND store.links_nowhere(revert.editor_id)) AS is_trusted
    ) AS reverter
WHERE
    coalesce(decision.label, 'benign') = 'benign'
    AND (reverter.is_trusted OR store.is_seen_by_witness(revert.page_id, revert.position));

COMMENT ON COLUMN store.heeded_reverts.rev_id IS 'If it is a revert, then a trusted editor made it or let it stand.';
COMMENT ON COLUMN store.heeded_reverts.cause IS 'As in revert_causes. Only a trusted editor can accuse in a summary.';
