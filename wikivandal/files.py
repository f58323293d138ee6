"""Files that commands write."""

import base64
import os
import secrets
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


def kept_secret(path: Path, size: int = 32) -> str:
    """Made the first time, in a file that only its owner can read."""
    if not path.exists():
        path.touch(0o600)
    if not (secret := path.read_text().strip()):
        path.write_text((secret := base64.urlsafe_b64encode(secrets.token_bytes(size)).decode()) + "\n")
    return secret
