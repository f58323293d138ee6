-- Each of an account's first :first_edits edits, beside the one before it: Table 1 of VEWS, less the link graph.
-- Every window ends at the current row.
WITH paired AS (
    SELECT
        account_edits.*,
        row_number() OVER account AS number,
        lag(account_edits.title) OVER account AS previous_title,
        account_edits.saved_at - lag(account_edits.saved_at) OVER account AS pause,
        row_number() OVER page AS visit,
        min(account_edits.reverted_at) OVER (page ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS first_reverted_at
    FROM account_edits
    WINDOW
        account AS (PARTITION BY editor_id ORDER BY saved_at, rev_id),
        page AS (PARTITION BY editor_id, title ORDER BY saved_at, rev_id)
)

SELECT
    editor_id,
    editor,
    number,
    rev_id,
    date_part('epoch', saved_at) AS seconds,
    title,
    previous_title,
    namespace,
    namespace <> 0 AS is_meta,
    date_part('epoch', pause) AS gap,
    CASE
        WHEN pause < interval '3 minutes' THEN 'very_fast'
        WHEN pause < interval '15 minutes' THEN 'fast'
        WHEN pause IS NOT NULL THEN 'slow'
    END AS pace,
    CASE
        WHEN number = 1 THEN 'first'
        WHEN title = previous_title THEN 'same'
        WHEN visit > 1 THEN 'again'
        ELSE 'new'
    END AS step,
    coalesce(first_reverted_at < saved_at, FALSE) AS follows_revert,
    size_change,
    domains,
    new_domains,
    by_cluebot,
    stiki_score,
    stiki_reputation,
    liftwing_score
FROM paired
WHERE number <= :first_edits
ORDER BY editor_id, number;
