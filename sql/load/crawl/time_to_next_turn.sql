SELECT extract(EPOCH FROM next_at - clock_timestamp()) AS seconds FROM store.request_pace;
