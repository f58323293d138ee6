-- Cheap, and changes whenever the standing damage or a queue may have.
SELECT
    concat_ws(
        ' ',
        store.current_classification(),
        count(*),
        sum(rev_id),
        (SELECT count(*) FROM store.first_flags),
        (SELECT count(*) FROM store.deletions),
        (SELECT count(*) FROM store.review_queue),
        (SELECT max(revisions.rev_id) FROM store.revisions),
        (SELECT count(*) + count(decisions.undone_at) FROM store.decisions)
    ) AS pulse
FROM store.survivals
WHERE stands;
