-- Cheap, and changes whenever the standing damage may have.
SELECT
    concat_ws(
        ' ',
        store.current_classification(),
        count(*),
        sum(rev_id),
        (SELECT count(*) FROM store.first_flags),
        (SELECT count(*) FROM store.deletions)
    ) AS pulse
FROM store.survivals
WHERE stands;
