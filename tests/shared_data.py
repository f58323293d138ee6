"""Public wiki data, kept outside the repository in a folder beside it."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))


def unavailable(reason):
    """Skip for a user; in CI everything must be there."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    path = DATA / relative
    if not path.exists():
        unavailable(f"needs the public test data ({relative}); see docs/contributor/contributing.md")
    return path
