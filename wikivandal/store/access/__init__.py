"""Connections, and running statements on them. Nothing here knows a table."""
