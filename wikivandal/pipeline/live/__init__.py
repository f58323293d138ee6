"""Edits as they are made: the night's tables and features, in one process."""
