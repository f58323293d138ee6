-- Up to :most newcomers for each of the :marks and :domains, which may be contacts.
-- A domain or contact that a trusted editor uses ties nobody.
WITH wanted AS (
    SELECT unnest(cast(:marks AS bigint[])) AS mark
    UNION
    SELECT hashtextextended(unnest(cast(:domains AS text[])), 0) AS mark
),

uses AS MATERIALIZED (
    SELECT
        wanted.mark,
        (
            SELECT min(linked.domain) FROM unnest(content.domains || content.contacts) AS linked (domain)
            WHERE hashtextextended(linked.domain, 0) = wanted.mark
        ) AS domain,
        used.editor_id,
        used.rev_id,
        scored.score,
        coalesce(labelled.label = 'spammer', FALSE) OR said.is_spam AS is_proven,
        coalesce(labelled.label = 'benign', FALSE) AS is_benign,
        CASE WHEN wanted.mark = any(content.bands) THEN content.terms END AS terms,
        (
            said.is_spam
            -- A spammer may also have made harmless edits, to look honest.
            OR (
                labelled.label = 'spammer' AND labelled.rule = 'decision'
                AND content.domains || content.contacts <> '{}'
            )
        ) IS TRUE AS is_confirmed
    FROM wanted
    CROSS JOIN
        LATERAL (
            SELECT
                marks.editor_id,
                marks.rev_id
            FROM store.marks
            WHERE marks.mark = wanted.mark
            ORDER BY marks.editor_id
            LIMIT cast(:most AS integer)
        ) AS used
    -- A mark may outlive the hiding of a name or a text.
    INNER JOIN store.revisions AS revision ON used.rev_id = revision.rev_id AND used.editor_id = revision.editor_id
    INNER JOIN store.edit_contents AS content ON used.rev_id = content.rev_id
    INNER JOIN store.account_scores AS scored ON used.editor_id = scored.editor_id AND scored.model_id = :model_id
    LEFT JOIN store.account_labels AS labelled
        ON used.editor_id = labelled.editor_id AND labelled.classification_id = :classification_id
    LEFT JOIN store.trusted_regulars AS trusted
        ON used.editor_id = trusted.editor_id AND trusted.classification_id = :classification_id
    CROSS JOIN
        LATERAL (
            SELECT
                coalesce((
                    SELECT decision.label = 'spammer' FROM store.decisions AS decision
                    WHERE decision.rev_id = used.rev_id AND decision.undone_at IS NULL
                ), CASE
                    WHEN (
                        SELECT count(*) FROM store.fates AS fate
                        WHERE fate.rev_id = used.rev_id AND fate.valid_until IS NULL AND fate.revert_id IS NULL
                    ) > 0
                        THEN (
                            SELECT deleted.cause = 'spam' FROM store.deleted_edits AS deleted
                            WHERE deleted.page_id = revision.page_id AND deleted.rev_id = used.rev_id
                        )
                END, FALSE) AS is_spam
            FROM (VALUES (1)) AS once
            OFFSET 0  -- noqa: AM09
        ) AS said
    WHERE
        trusted.editor_id IS NULL AND NOT coalesce(labelled.label = 'benign' AND labelled.rule = 'decision', FALSE)
        -- The links on a page without its past may be anyone's.
        AND (content.previous_id >= 0 OR labelled.label = 'spammer' OR scored.score >= :policy_surely_spam)
),

rare AS MATERIALIZED (
    SELECT linked.domain
    FROM (SELECT DISTINCT uses.domain FROM uses) AS linked
    WHERE linked.domain <> all(cast(:popular_domains AS text[])) AND linked.domain NOT IN (
        SELECT spared.pointer FROM store.spared_pointers AS spared
    ) AND (
        SELECT count(*) FROM store.edit_contents AS content
        INNER JOIN store.edits AS edit ON content.rev_id = edit.rev_id
        INNER JOIN store.trusted_regulars AS trusted
            ON edit.editor_id = trusted.editor_id AND trusted.classification_id = :classification_id
        WHERE edit.restored_id IS NULL AND (
            (content.domains <> '{}' AND content.domains @> ARRAY[linked.domain])
            OR (content.contacts <> '{}' AND content.contacts @> ARRAY[linked.domain])
        )
    ) = 0
)

SELECT
    coalesce(uses.domain, cast(uses.mark AS text)) AS mark,
    uses.domain,
    uses.editor_id,
    uses.rev_id,
    uses.score,
    uses.is_proven,
    uses.is_benign,
    uses.terms,
    -- A text in the regulars' own words may be a copy of theirs.
    uses.is_confirmed AND (uses.terms IS NULL OR 0.95 * cardinality(uses.terms) > (
        SELECT count(*) FROM store.known_terms AS known
        WHERE known.term = any(uses.terms)
    )) AS is_confirmed
FROM uses
WHERE uses.terms IS NOT NULL OR uses.domain IN (SELECT rare.domain FROM rare)
ORDER BY uses.mark, uses.editor_id;
