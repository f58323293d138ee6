-- Before the first check. Without an earlier dump or crawl, no id up to :highest can have been missed.
INSERT INTO store.checked_ids (only_row, ids)
SELECT
    TRUE AS only_row,
    int8multirange(int8range(0, CASE
        WHEN cast(:followed_since AS timestamptz) IS NULL THEN :highest
        -- The copy is meant to be whole, so every id that it lacks is worth a question.
        WHEN EXISTS (
            SELECT 1 FROM store.runs AS run
            WHERE run.step = 'crawl wiki' AND run.since IS NULL AND run.finished_at IS NOT NULL AND run.error IS NULL
        ) THEN 0
        ELSE (
            SELECT coalesce(max(revision.rev_id), :highest) FROM store.revisions AS revision
            WHERE revision.saved_at <= cast(:followed_since AS timestamptz) + interval '1 day'
        )
    END, '[]')) AS ids
WHERE NOT EXISTS (SELECT 1 FROM store.checked_ids)
ON CONFLICT DO NOTHING;
