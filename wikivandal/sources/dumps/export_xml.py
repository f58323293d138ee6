"""Cuts a MediaWiki export into its revisions and other pieces. Each is parsed alone, so a flaw stays in its piece."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import NamedTuple

from wikivandal.errors import InputError
from wikivandal.sources.dumps.xml_repair import as_utf8, xml_encoding
from wikivandal.sources.files.compression import Decompressed, copy
from wikivandal.sources.files.kinds import EXPORT_START
from wikivandal.sources.files.read_ahead import read_ahead

_FIRST_TAG = re.compile(
    rb"(?:\xef\xbb\xbf)?(?:\s|<\?.*?\?>|<!--.*?-->)*+"
    rb"<(?P<doctype>!DOCTYPE\s+)?(?:[\w.-]+:)?(?P<name>[\w.-]+)[\s/>\[]",
    re.DOTALL | re.IGNORECASE,
)
_HTML_TAGS = {"html", "head", "body", "title", "meta", "br", "div", "h1", "p"}
_MARK = re.compile(
    rb"<(?:(/?)(?:[\w.-]{1,40}+:)?(revision|page|logitem|upload|siteinfo|mediawiki)(?:\s[^<>]{0,2000}|/)?>"
    rb"|!--|!\[CDATA\[)"
)
_PREFIX = re.compile(rb"<([\w.-]+:)")
_ZEROED = bytes(16)
_LONGEST_MARK = 2100
_LEAVES = ("revision", "logitem", "upload", "siteinfo")
# Escaped, a text within the parser's limit of 10 MB is seldom three times as long.
LONGEST_PIECE = 32 << 20
_LONGEST_SKIP = 256 << 20
_LONGEST_PROLOG = 8 << 20


class OtherXmlError(InputError):
    """The file is sound, but something else."""


class Piece(NamedTuple):
    tag: str
    """With a slash for an end tag that stands alone. "cut" is an element without its end, and "hole"
    damage after which the page is not known."""
    line: int
    data: bytes
    """A whole element; or a tag with what follows, up to the next piece. Beyond LONGEST_PIECE, only the end is kept."""


def read_pieces(reader: Decompressed) -> Generator[Piece, None, None]:
    """Close this before the reader."""
    encoding = xml_encoding(reader.peek())
    try:
        b"<".decode(encoding, "replace")
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{reader}: line 1: declares the unknown encoding {encoding}") from error
    with closing(read_ahead(as_utf8(copy(reader), encoding))) as chunks:
        yield from _Cutter(str(reader), chunks).pieces()


class _Cutter:
    """Outside comments and CDATA, a "<" always opens a tag, so the pieces can be found without parsing."""

    def __init__(self, label: str, chunks: Iterator[bytes]) -> None:
        self._label, self._chunks = label, chunks
        self._buffer, self._start, self._line, self._skipped = b"", 0, 1, 0
        self._fault: InputError | None = None
        self._ends = {b"<!--": b"-->", b"<![CDATA[": b"]]>"}
        while len(self._buffer) < _LONGEST_PROLOG and not EXPORT_START.search(self._buffer) and self._read_on():
            pass
        if not (root := EXPORT_START.search(self._buffer)) or b"<!DOCTYPE mediawiki" in self._buffer[: root.start()]:
            raise self._fault or _not_an_export(label, self._buffer)
        self._take(root.start())

    def pieces(self) -> Iterator[Piece]:
        mark = self._next_mark(0)
        while mark:
            tag, line, length = (mark[1] + mark[2]).decode(), self._line, len(mark[0])
            is_empty, mark = mark[0].endswith(b"/>"), self._next_mark(length, in_leaf=tag in _LEAVES)
            if tag not in _LEAVES or is_empty:
                yield Piece(tag, line, self._take(mark.start() if mark else len(self._buffer)))
                if is_empty and tag not in _LEAVES:
                    yield Piece(f"/{tag}", line, b"")
            elif mark and mark[1] and mark[2].decode() == tag:
                data = self._take(mark.end())
                yield Piece("hole" if _ZEROED in data else tag, line, data)
                mark = self._next_mark(0)
                if _may_span_pages(gap := self._take(mark.start() if mark else len(self._buffer))):
                    yield Piece("hole", self._line, gap)
            else:
                data = self._take(mark.start() if mark else len(self._buffer))
                yield Piece("hole" if mark and _may_span_pages(data) else "cut", line, data)
        if self._fault:
            raise self._fault
        yield Piece("end", self._line, b"")

    def _take(self, end: int) -> bytes:
        data, self._start, self._skipped = self._buffer[self._start : end], end, 0
        self._line += data.count(b"\n")
        # A prefix may be declared outside the piece.
        prefix = _PREFIX.match(data)
        return data.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</") if prefix else data

    def _next_mark(self, offset: int, in_leaf: bool = False) -> re.Match[bytes] | None:
        """Offsets count from the start of the piece, since reading on moves that."""
        while True:
            mark = _MARK.search(self._buffer, self._start + offset)
            if mark and mark[2]:
                return mark
            if mark:
                # Inside a revision, the opening of a comment is most likely wikitext that was not escaped.
                is_stray = in_leaf and mark[0] == b"<!--"
                offset = mark.end() - self._start
                offset = offset if is_stray else self._after_literal(mark[0], offset)
                continue
            if len(self._buffer) - self._start > LONGEST_PIECE + 2 * _LONGEST_MARK:
                self._drop_middle()
                offset = 0 if offset == 0 else LONGEST_PIECE
            offset = max(offset, len(self._buffer) - self._start - _LONGEST_MARK)
            if not self._read_on():
                return None

    def _after_literal(self, opening: bytes, offset: int) -> int:
        while ending := self._ends.get(opening):
            if (found := self._buffer.find(ending, self._start + offset)) >= 0:
                return found - self._start
            if len(self._buffer) - self._start > LONGEST_PIECE or not self._read_on():
                # A stray opening must not swallow the file, nor be searched from again and again.
                del self._ends[opening]
        return offset

    def _drop_middle(self) -> None:
        first, last = self._start + LONGEST_PIECE, len(self._buffer) - 2 * _LONGEST_MARK
        self._skipped += last - first
        if self._skipped > _LONGEST_SKIP:
            raise InputError(f"{self._label}: line {self._line}: an element is longer than {_LONGEST_SKIP >> 20} MB")
        self._line += self._buffer.count(b"\n", first, last)
        self._buffer, self._start = self._buffer[self._start : first] + self._buffer[last:], 0

    def _read_on(self) -> bool:
        """At least doubles a long piece, which would otherwise be copied again for each chunk."""
        parts = [self._buffer[self._start :]]
        wanted = len(parts[0]) + 1
        try:
            while wanted > 0 and not self._fault and (chunk := next(self._chunks, None)) is not None:
                parts.append(chunk)
                wanted -= len(chunk)
        except InputError as fault:
            # What came before it must still be read.
            self._fault = fault
        self._buffer, self._start = b"".join(parts), 0
        return len(parts) > 1


def _may_span_pages(data: bytes) -> bool:
    return b"<title>" in data or _ZEROED in data


def _not_an_export(label: str, head: bytes) -> InputError:
    if not head.strip(b"\xef\xbb\xbf \t\r\n"):
        return InputError(f"{label}: the file is empty")
    if (first_tag := _FIRST_TAG.match(head)) is None or (first_tag["name"], first_tag["doctype"]) == (
        b"mediawiki",
        None,
    ):
        return InputError(
            f"{label}: is not a MediaWiki XML export; it starts with {head[:40].decode(errors='replace')!r}"
        )
    if (name := first_tag["name"].decode()).lower() in _HTML_TAGS:
        return InputError(f"{label}: is an HTML page, perhaps a saved error page, not a MediaWiki XML export")
    if first_tag["doctype"]:
        return InputError(f"{label}: has a DOCTYPE, which is refused; MediaWiki exports have none")
    return OtherXmlError(f"{label}: is XML, but not a MediaWiki export: its root is <{name}>, not <mediawiki>")
