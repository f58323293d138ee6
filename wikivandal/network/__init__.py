"""Peeling and voting over partitions of a signed graph."""
