"""Research data: labelled accounts and edits, and signed networks."""
