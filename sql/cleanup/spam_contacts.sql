-- The telephone numbers and handles of confirmed spam, the newest first.
SELECT given.contact
FROM suspected
INNER JOIN store.edits AS edit ON suspected.rev_id = edit.rev_id
INNER JOIN store.edit_contents AS content ON suspected.rev_id = content.rev_id
CROSS JOIN LATERAL unnest(content.contacts) AS given (contact)
WHERE
    suspected.is_certain AND suspected.decision = 'spammer' AND edit.is_attributable AND edit.restored_id IS NULL
    AND given.contact ~ '^(phone|handle):'
GROUP BY given.contact
ORDER BY max(suspected.rev_id) DESC, given.contact ASC;
