UPDATE store.checked_ids SET ids = ids + int8multirange(int8range(:low, :high, '[]'));
