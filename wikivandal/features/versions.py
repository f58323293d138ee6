"""Raise a family's version when it gives other values for the same input. Only what rests on it is worked out again.

tests/features/test_versions.py fails until you do.
"""

VERSIONS = {
    "text": 2,
    "context": 1,
    "wvb": 1,
    "behaviour": 1,
    "spam": 1,
    "outside": 1,
    "written": 2,
    "first_look": 1,
}
"""`text` is the reading of a change, and `context` the rest of an edit's features. The others are of accounts."""
