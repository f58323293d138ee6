"""What a file holds, going by its first bytes."""

from enum import Enum, auto
from pathlib import Path

from wikivandal.sources.files.compression import open_decompressed

_HEAD_BYTES = 1 << 16


class FileKind(Enum):
    HISTORY_DUMP = auto()
    LOG_DUMP = auto()
    TABLE = auto()


def file_kind(path: Path) -> FileKind:
    head = b""
    with open_decompressed(path) as reader:
        while len(head) < _HEAD_BYTES and b"<page" not in head and (chunk := reader.read1(_HEAD_BYTES)):
            # Without its zero bytes, UTF-16 markup reads as ASCII.
            head += chunk.replace(b"\0", b"") or b" "
    if head.lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] not in (b"<", b""):
        return FileKind.TABLE
    return FileKind.LOG_DUMP if b"<logitem" in head.partition(b"<page")[0] else FileKind.HISTORY_DUMP
