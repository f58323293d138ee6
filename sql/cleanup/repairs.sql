SELECT * FROM analytics.standing_damage  -- noqa: AM04
WHERE decision IS NOT NULL OR NOT :only_confirmed
ORDER BY page_title, rev_id;
