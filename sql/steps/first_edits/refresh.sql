-- The accounts whose first :first_edits edits may have changed. That includes all who made one after the oldest change,
-- since which domains and links were known by then may differ.
CREATE TEMPORARY TABLE stale_accounts ON COMMIT DROP AS
SELECT changed.editor_id
FROM changed_editors AS changed
LEFT JOIN store.early_accounts AS held ON changed.editor_id = held.editor_id
WHERE held.editor_id IS NULL OR held.edits < :first_edits OR changed.earliest_edit <= held.last_at
UNION
SELECT held.editor_id
FROM store.early_accounts AS held
WHERE held.last_at >= (SELECT min(page.since) FROM changed_pages AS page)
UNION
-- A page that is known by one revision counts for that revision's author, until it gets another.
SELECT edit.editor_id
FROM changed_pages AS page
INNER JOIN store.edits AS edit ON page.page_id = edit.page_id AND edit.position = 1
WHERE NOT edit.is_attributable AND edit.editor_id IS NOT NULL;

ANALYZE stale_accounts;

-- Those edits: loaded revisions, and the outlines that a crawl adds.
CREATE TEMPORARY TABLE early ON COMMIT DROP AS
WITH known AS (
    SELECT
        revision.editor_id,
        revision.rev_id,
        revision.saved_at
    FROM store.revisions AS revision
    INNER JOIN store.edits AS edit ON revision.rev_id = edit.rev_id
    INNER JOIN stale_accounts AS stale ON revision.editor_id = stale.editor_id
    UNION ALL
    SELECT
        outline.editor_id,
        outline.rev_id,
        outline.saved_at
    FROM store.contributions AS outline
    INNER JOIN stale_accounts AS stale ON outline.editor_id = stale.editor_id
    LEFT JOIN store.edits AS edit ON outline.rev_id = edit.rev_id
    WHERE edit.rev_id IS NULL
),

numbered AS (
    SELECT
        known.editor_id,
        known.rev_id,
        known.saved_at,
        row_number() OVER (PARTITION BY known.editor_id ORDER BY known.saved_at, known.rev_id) AS number
    FROM known
    INNER JOIN store.editors AS editor ON known.editor_id = editor.editor_id
    WHERE editor.kind <> 'imported'
)

SELECT * FROM numbered
WHERE number <= :first_edits;

ANALYZE early;

-- What those edits wrote, and how much of it the regulars had not used by then. A revert writes nothing.
CREATE TEMPORARY TABLE early_contents ON COMMIT DROP AS
WITH own AS (
    SELECT
        content.*,
        early.saved_at
    FROM early
    INNER JOIN store.edits AS edit ON early.rev_id = edit.rev_id
    INNER JOIN store.edit_contents AS content ON early.rev_id = content.rev_id
    LEFT JOIN store.edits AS second ON edit.page_id = second.page_id AND second.position = 2
    LEFT JOIN store.edit_links AS link ON early.rev_id = link.rev_id
    WHERE edit.restored_id IS NULL AND (
        content.previous_id >= 0
        -- A page without its past may be its last editor's work, unless it is woven into the wiki and hides nothing.
        OR (
            second.rev_id IS NULL
            AND (coalesce(cardinality(link.pages || link.categories), 0) <= 1 OR content.hiding IS NOT NULL)
        )
    )
),

shares AS (
    SELECT
        own.rev_id,
        avg(cast(known.term IS NULL AS integer)) FILTER (WHERE used.kind = 'word') AS words,
        avg(cast(known.term IS NULL AS integer)) FILTER (WHERE used.kind = 'link') AS link_words,
        avg(cast(known.term IS NULL AS integer)) FILTER (WHERE used.kind = 'domain') AS domains
    FROM own
    CROSS JOIN
        LATERAL (
            SELECT
                'word' AS kind,
                unnest(own.terms) AS term
            UNION ALL
            SELECT
                'link' AS kind,
                unnest(own.link_terms) AS term
            UNION ALL
            SELECT
                'domain' AS kind,
                hashtextextended(unnest(own.domains), 0) AS term
        ) AS used
    LEFT JOIN store.known_terms AS known ON used.term = known.term AND own.saved_at > known.known_at
    -- While the regulars have hardly written anything, everything is foreign.
    WHERE
        own.saved_at > (
            SELECT vocabulary.known_at FROM store.known_terms AS vocabulary
            ORDER BY vocabulary.known_at
            LIMIT 1 OFFSET 300
        )
    GROUP BY own.rev_id
)

SELECT
    own.rev_id,
    own.size_change,
    own.domains,
    hashtextextended(concat(own.previous_id, own.values, own.terms, own.link_terms, scorable.digest), 0) AS digest,
    cast(shares.words AS real) AS foreign_words,
    cast(shares.link_words AS real) AS foreign_link_words,
    cast(shares.domains AS real) AS foreign_domains
FROM own
LEFT JOIN shares ON own.rev_id = shares.rev_id
LEFT JOIN store.edit_records AS scorable ON own.rev_id = scorable.rev_id;

ANALYZE early_contents;

CREATE TEMPORARY TABLE current_first_edits ON COMMIT DROP AS
WITH domain_debuts AS (
    SELECT DISTINCT ON (linked.domain) link.rev_id
    FROM store.edit_links AS link
    CROSS JOIN LATERAL unnest(link.domains) AS linked (domain)
    INNER JOIN store.revisions AS revision ON link.rev_id = revision.rev_id
    WHERE link.domains <> '{}'
    ORDER BY linked.domain, revision.saved_at, revision.rev_id
),

debut_counts AS (
    SELECT
        rev_id,
        count(*) AS domains
    FROM domain_debuts
    GROUP BY rev_id
),

undoings AS (
    SELECT
        early.rev_id,
        min(revert.saved_at) AS reverted_at,
        bool_or(revert.editor_id = :cluebot_id) AS by_cluebot
    FROM early
    INNER JOIN store.reverts AS undoing ON early.rev_id = undoing.undone_id
    INNER JOIN store.revisions AS revert ON undoing.rev_id = revert.rev_id
    WHERE early.editor_id <> revert.editor_id
    GROUP BY early.rev_id
),

described AS (
    SELECT
        early.*,
        coalesce(page.title, outline.title) AS title,
        coalesce(page.namespace, outline.namespace) AS namespace,
        coalesce(
            CASE
                WHEN edit.is_attributable AND edit.previous_id IS NULL THEN revision.size
                WHEN edit.is_attributable THEN revision.size - previous.size
            END,
            outline.size_change
        ) AS size_change,
        edit.is_attributable AND revision.text_run_id IS NOT NULL
        AND (edit.previous_id IS NULL OR previous.text_run_id IS NOT NULL) AS has_text,
        edit.rev_id IS NOT NULL AS is_loaded
    FROM early
    LEFT JOIN store.edits AS edit ON early.rev_id = edit.rev_id
    LEFT JOIN store.revisions AS revision ON edit.rev_id = revision.rev_id
    LEFT JOIN store.revisions AS previous ON edit.previous_id = previous.rev_id
    LEFT JOIN store.pages AS page ON edit.page_id = page.page_id
    LEFT JOIN store.contributions AS outline ON early.rev_id = outline.rev_id
    -- A revision without its page is left for the data checks to name.
    WHERE coalesce(page.page_id, outline.page_id) IS NOT NULL
)

SELECT
    described.editor_id,
    described.rev_id,
    described.saved_at,
    described.title,
    described.namespace,
    coalesce(described.size_change, content.size_change) AS size_change,
    CASE WHEN described.has_text THEN coalesce(link.domains, '{}') ELSE content.domains END AS domains,
    CASE WHEN described.has_text THEN cast(coalesce(debut_counts.domains, 0) AS integer) END AS new_domains,
    undoings.reverted_at,
    CASE WHEN described.is_loaded THEN coalesce(undoings.by_cluebot, FALSE) END AS by_cluebot,
    outside.score AS liftwing_score,
    content.digest AS content_digest,
    content.foreign_words,
    content.foreign_link_words,
    content.foreign_domains
FROM described
LEFT JOIN early_contents AS content ON described.rev_id = content.rev_id
LEFT JOIN store.edit_links AS link ON described.rev_id = link.rev_id
LEFT JOIN debut_counts ON described.rev_id = debut_counts.rev_id
LEFT JOIN undoings ON described.rev_id = undoings.rev_id
LEFT JOIN store.liftwing_scores AS outside ON described.rev_id = outside.rev_id;

ANALYZE current_first_edits;

-- An account's features are computed again when its digest changes. They also depend on the link graph as it was,
-- so the digest holds the number of earlier edits with links, which only a backfill changes.
CREATE TEMPORARY TABLE current_accounts ON COMMIT DROP AS
WITH accounts AS (
    SELECT
        edit.editor_id,
        count(*) AS edits,
        min(edit.saved_at) AS first_at,
        max(edit.saved_at) AS last_at,
        sum(hashtextextended(cast(row(edit.*) AS text), 0)) AS content
    FROM current_first_edits AS edit
    GROUP BY edit.editor_id
),

timeline AS (
    SELECT
        editor_id,
        last_at AS moment,
        0 AS links
    FROM accounts
    UNION ALL
    SELECT
        NULL AS editor_id,
        revision.saved_at AS moment,
        1 AS links
    FROM store.edit_links AS link
    INNER JOIN store.revisions AS revision ON link.rev_id = revision.rev_id
),

graph_sizes AS (
    SELECT
        editor_id,
        sum(links) OVER (ORDER BY moment) AS links
    FROM timeline
)

SELECT
    accounts.editor_id,
    accounts.edits,
    accounts.first_at,
    accounts.last_at,
    hashtextextended(
        concat_ws(' ', accounts.content, CASE WHEN accounts.edits > 1 THEN graph_sizes.links END), :feature_version
    ) AS digest
FROM accounts
INNER JOIN graph_sizes ON accounts.editor_id = graph_sizes.editor_id;

ANALYZE current_accounts;

WITH outdated AS (
    DELETE FROM store.early_accounts AS held
    USING stale_accounts AS stale
    WHERE
        held.editor_id = stale.editor_id
        AND NOT EXISTS (
            SELECT 1 FROM current_accounts AS account
            WHERE account.editor_id = held.editor_id AND account.digest = held.digest
        )
    RETURNING held.editor_id
),

outdated_pairs AS (
    DELETE FROM store.edit_pairs
    WHERE editor_id IN (SELECT outdated.editor_id FROM outdated)
),

outdated_features AS (
    DELETE FROM store.account_features
    WHERE editor_id IN (SELECT outdated.editor_id FROM outdated)
)

DELETE FROM store.first_edits
WHERE editor_id IN (SELECT outdated.editor_id FROM outdated);

WITH added AS (
    INSERT INTO store.early_accounts (editor_id, edits, first_at, last_at, digest)
    SELECT * FROM current_accounts
    ON CONFLICT DO NOTHING
    RETURNING editor_id
),

added_edits AS (
    INSERT INTO store.first_edits
    SELECT edit.* FROM current_first_edits AS edit
    WHERE edit.editor_id IN (SELECT added.editor_id FROM added)
)

SELECT count(*) AS changed_accounts FROM added;
