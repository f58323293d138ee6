-- After take.sql: the editors whose state is out of date, in batches of about :batch_size edits. The edits after each
-- one's time are added to the state. Where something earlier has changed, the time is NULL and all are summed anew.
WITH changes AS (
    SELECT
        editor_id,
        since
    FROM taken_changes
    UNION ALL
    SELECT
        revision.editor_id,
        revision.saved_at AS since
    FROM changed_pages AS page
    INNER JOIN store.revisions AS revision ON page.page_id = revision.page_id AND page.since <= revision.saved_at
    UNION ALL
    SELECT
        edit.editor_id,
        edit.saved_at AS since
    FROM changed_pages AS page
    CROSS JOIN store.edits_concerned(page.page_id, page.since, TRUE) AS edit
    WHERE EXISTS (SELECT 1 FROM store.editor_states)
    UNION ALL
    SELECT
        kept.editor_id,
        CASE WHEN kept.news_digest = coalesce(news.digest, 0) THEN 'infinity' ELSE timestamptz '-infinity' END AS since
    FROM store.editor_states AS kept
    LEFT JOIN news ON kept.editor_id = news.editor_id
    WHERE
        kept.news_digest <> coalesce(news.digest, 0)
        OR kept.is_settled <> (kept.first_at <= to_timestamp(:newest) - make_interval(days => :policy_settled_days))
),

stale AS (
    SELECT
        changes.editor_id,
        CASE WHEN min(kept.last_at) < min(changes.since) THEN min(kept.last_at) END AS after
    FROM changes
    LEFT JOIN store.editor_states AS kept ON changes.editor_id = kept.editor_id
    WHERE changes.editor_id IS NOT NULL
    GROUP BY changes.editor_id
),

sized AS (
    SELECT
        stale.*,
        coalesce(news.digest, 0) AS digest,
        sum((
            SELECT count(*) + 2 FROM store.revisions AS revision
            WHERE revision.editor_id = stale.editor_id AND revision.saved_at > coalesce(stale.after, '-infinity')
        )) OVER (ORDER BY stale.editor_id) AS edits
    FROM stale
    LEFT JOIN news ON stale.editor_id = news.editor_id
)

SELECT
    array_agg(editor_id) AS editor_ids,
    array_agg(after) AS times,
    array_agg(digest) AS digests
FROM sized
GROUP BY floor(edits / :batch_size);
