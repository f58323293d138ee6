"""Files that commands write."""

import os
from pathlib import Path

from wikivandal.errors import UsageError, WikivandalError

REPORT_NAME = "report.html"
"""Of the report that the DAG keeps in the home folder."""


def check_writable(path: Path) -> None:
    """Before long work, rather than after it."""
    if path.is_dir():
        raise UsageError(f"{path} is a folder; give the name of a file.")
    if not os.access(path.absolute().parent, os.W_OK):
        raise UsageError(f"{path} cannot be written: its folder does not exist, or is not yours.")


def replace_file(path: Path, data: bytes) -> None:
    """The old file stays whole until the new one is."""
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise WikivandalError(f"{path} could not be written: {error.strerror}. Any earlier file is kept.") from error
