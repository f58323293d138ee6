-- Changes a row only if a request may be sent now, and then keeps the next one :seconds away.
INSERT INTO store.request_pace AS pace (only_row, next_at)
VALUES (TRUE, clock_timestamp() + :seconds * interval '1 second')
ON CONFLICT (only_row) DO UPDATE
    SET next_at = clock_timestamp() + :seconds * interval '1 second'
    WHERE pace.next_at <= clock_timestamp();
