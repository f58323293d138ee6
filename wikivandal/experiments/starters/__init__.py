"""Build the starter models from public data: `make starters`."""
