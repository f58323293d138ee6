-- Only ever forwards, so that two followers do no harm.
INSERT INTO store.followers AS held (source, heard_until, position, swept_until, seen_at)
VALUES (:source, :heard_until, :position, :swept_until, now())
ON CONFLICT (source) DO UPDATE
    SET
        heard_until = greatest(held.heard_until, excluded.heard_until),
        position = CASE WHEN excluded.heard_until >= held.heard_until THEN excluded.position ELSE held.position END,
        swept_until = greatest(held.swept_until, excluded.swept_until),
        seen_at = now();
