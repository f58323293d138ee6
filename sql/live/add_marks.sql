INSERT INTO store.marks (mark, editor_id, rev_id)
SELECT * FROM store.marks_of(:rev_ids)  -- noqa: AM04
ON CONFLICT DO NOTHING;
