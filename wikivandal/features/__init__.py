"""Features of accounts and edits. Each has one implementation, for wikis and corpora, training and scoring."""
