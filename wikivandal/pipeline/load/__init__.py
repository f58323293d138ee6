"""Files and crawls into tables."""
