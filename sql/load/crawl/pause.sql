UPDATE store.request_pace SET next_at = greatest(next_at, clock_timestamp() + :seconds * interval '1 second');
