"""Changing the wiki, on a person's order. Nothing else in the package can write to it."""
