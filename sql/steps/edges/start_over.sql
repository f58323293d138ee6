-- The next version of the network counts every ballot anew.
UPDATE store.edges SET valid_until = :version
WHERE valid_until IS NULL;

DELETE FROM store.edit_ballots;

DELETE FROM store.counted_ballots;
