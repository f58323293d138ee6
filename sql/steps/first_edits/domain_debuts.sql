-- The hosts that were first linked to since the oldest change.
DELETE FROM store.domain_debuts
WHERE saved_at >= cast(:since AS timestamptz);

INSERT INTO store.domain_debuts (domain, saved_at, rev_id)
SELECT DISTINCT ON (linked.domain)
    linked.domain,
    revision.saved_at,
    revision.rev_id
FROM store.revisions AS revision
INNER JOIN store.edit_links AS link ON revision.rev_id = link.rev_id
CROSS JOIN LATERAL unnest(link.domains) AS linked (domain)
WHERE revision.saved_at >= cast(:since AS timestamptz) AND link.domains <> '{}'
ORDER BY linked.domain, revision.saved_at, revision.rev_id
ON CONFLICT DO NOTHING;

ANALYZE store.domain_debuts;
