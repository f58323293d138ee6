"""Lists that people keep: pages and blocks."""
