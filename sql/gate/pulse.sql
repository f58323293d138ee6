-- Changes whenever the list of held-up editors may have.
SELECT concat_ws(' ', count(*), max(check_id)) AS pulse FROM store.held_up;
