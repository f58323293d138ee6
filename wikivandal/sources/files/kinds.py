"""What a file holds, going by its name and its first bytes."""

import re
from pathlib import PurePosixPath

from wikivandal.sources.files.compression import Decompressed

# Scripts print their notices in front of an export. Quoted in SQL, JSON or HTML, the tag looks otherwise.
EXPORT_START = re.compile(rb"""<(?:[\w.-]{1,40}:)?mediawiki(?:\s+[^\s=<>]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*/?>""")

_NOTICE = re.compile(rb"\s*(PHP )?(Deprecated|Notice|Warning|Strict Standards):")
_UPLOAD_FOLDERS = {"images", "images_mismatch"}
_NO_DUMP = re.compile(
    r"^(readme|license|dumpstatus|thumbs\.db|desktop\.ini)(\.|$)|(md5|sha1|sha256)sums(\.txt)?$|multistream-index"
    r"|\.(sql|sqlite|json|desc|torrent|png|jpe?g|gif|svg|pdf|php|log)(\.(gz|bz2|xz|zst|7z))?$"
)


def may_be_dump(name: str) -> bool:
    """For a path below a folder or inside an archive. Anyone can upload a file that looks like a dump."""
    path = PurePosixPath(name.lower().replace("\\", "/"))
    return not (
        any((part.startswith(".") and part != "..") or part == "__macosx" for part in path.parts)
        or _UPLOAD_FOLDERS.intersection(path.parent.parts)
        or _NO_DUMP.search(path.name)
    )


def is_export(content: Decompressed) -> bool:
    return EXPORT_START.search(_head(content)) is not None


def is_markup(content: Decompressed) -> bool:
    """True also if it is empty, or opens with more notices of PHP than a first look gets past."""
    return bool(_NOTICE.match(_head(content))) or _head(content).lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")[:1] in (
        b"<",
        b"",
    )


def _head(content: Decompressed) -> bytes:
    # Without its zero bytes, UTF-16 markup reads as ASCII.
    return content.peek().replace(b"\0", b"")
