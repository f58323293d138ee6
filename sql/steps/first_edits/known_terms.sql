-- The words, domains and contacts that regulars have used since the oldest change.
-- A new regular brings all earlier ones.
DELETE FROM store.known_terms
WHERE known_at >= cast(:since AS timestamptz);

-- The wiki's own site is foreign to nobody.
INSERT INTO store.known_terms (term, known_at) VALUES (hashtextextended(:own_domain, 0), '-infinity')
ON CONFLICT (term) DO UPDATE SET known_at = excluded.known_at;

WITH uses AS (
    SELECT
        revision.rev_id,
        regular.since AS known_at
    FROM store.regulars AS regular
    INNER JOIN store.revisions AS revision ON regular.editor_id = revision.editor_id
    WHERE regular.since >= cast(:since AS timestamptz) AND revision.saved_at < cast(:since AS timestamptz)
    UNION ALL
    SELECT
        revision.rev_id,
        greatest(revision.saved_at, regular.since) AS known_at
    FROM store.revisions AS revision
    INNER JOIN store.regulars AS regular ON revision.editor_id = regular.editor_id
    WHERE revision.saved_at >= cast(:since AS timestamptz)
)

INSERT INTO store.known_terms (term, known_at)
SELECT
    used.term,
    min(uses.known_at) AS known_at
FROM uses
INNER JOIN store.edits AS edit ON uses.rev_id = edit.rev_id
INNER JOIN store.edit_contents AS content ON uses.rev_id = content.rev_id
CROSS JOIN
    LATERAL (
        SELECT unnest(content.terms || content.link_terms) AS term
        UNION ALL
        SELECT hashtextextended(unnest(content.domains || content.contacts), 0) AS term
    ) AS used
WHERE edit.restored_id IS NULL
GROUP BY used.term
ON CONFLICT DO NOTHING;

ANALYZE store.known_terms;
