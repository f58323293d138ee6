"""Experiments, and the building of the starter models. Nothing nightly imports this."""
