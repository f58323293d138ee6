"""Bytes, lines and tables, whatever they hold."""
