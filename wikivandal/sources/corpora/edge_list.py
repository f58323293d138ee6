"""Reads signed edge lists: KONECT, SNAP, SNAP's adminship elections, and CSV with a header."""

import io
import re
import tarfile
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, cast

from wikivandal.errors import InputError
from wikivandal.sources.files.compression import CHUNK_BYTES, is_tar, open_decompressed
from wikivandal.sources.files.tabular import HEADER_SEARCH_LINES, find_header, rows_under, split_line
from wikivandal.sources.files.text_lines import Line, checked_lines, unchecked_lines

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

Edge = tuple[str, str, int]
"""Source, target, and -1, 0 or +1."""

_COLUMNS = {
    "source": ("src", "from", "from node id", "source id"),
    "target": ("tgt", "dst", "to", "to node id", "target id"),
    "sign": ("weight", "rating", "vote"),
}
_NUMBER = re.compile(r"(?P<sign>[+\u2212-]?)(?P<digits>\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")
_ELECTION_START = re.compile(r"E\t-?\d\s*")
_EXPECTED = "expected source, target and sign in that order, or under a header with those names"


def read_edge_list(path: Path | str, encoding: str | None = None) -> Iterator[Edge]:
    """Every edge in file order, loops and duplicates included."""
    with open_decompressed(path) as reader:
        if is_tar(reader.peek()):
            yield from _konect_archive_edges(path, reader, encoding)
        else:
            yield from _edges(path, unchecked_lines(path, reader, encoding))


def _konect_archive_edges(path: Path | str, reader: io.BufferedReader, encoding: str | None) -> Iterator[Edge]:
    try:
        with tarfile.open(fileobj=reader, mode="r|") as archive:
            for member in archive:
                if member.isfile() and PurePosixPath(member.name).name.startswith("out."):
                    name = f"{path}: {member.name}"
                    content = _StreamedMember(cast(io.BufferedReader, archive.extractfile(member)))
                    yield from _edges(name, unchecked_lines(name, io.BufferedReader(content), encoding))
                    break
            else:
                raise InputError(f"{path}: the archive holds no edge list named out.*; unpack it first")
    except tarfile.TarError as error:
        raise InputError(f"{path}: cannot read the tar archive: {error}") from error
    # The checksum of the compression comes last.
    while reader.read1(CHUNK_BYTES):
        pass


class _StreamedMember(io.RawIOBase):
    """A member of a streamed tar fails when asked whether it can seek, and text decoding asks."""

    def __init__(self, member: io.BufferedReader) -> None:
        self._member = member

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        return self._member.readinto(buffer)

    def readable(self) -> bool:
        return True


def _edges(path: Path | str, lines: Iterator[Line]) -> Iterator[Edge]:
    first = next(_without_comments(lines), None)
    if first is None:
        raise InputError(f"{path}: holds no edges")
    head = [first, *islice(lines, HEADER_SEARCH_LINES - 1)]
    lines = chain(head, lines)
    if _ELECTION_START.fullmatch(first[1]):
        return _election_edges(path, _without_comments(lines))
    if header := find_header(path, head, _COLUMNS, {}):
        # Under a header nothing is a comment: an editor's name may start with %.
        below = islice(lines, header.line - first[0] + 1, None)
        rows = rows_under(path, header, checked_lines(path, below))
        return (_edge(path, number, row["source"], row["target"], row["sign"]) for number, row in rows)
    return _headerless_edges(path, checked_lines(path, _without_comments(lines)), _delimiter_of(first[1]))


def _without_comments(lines: Iterable[Line]) -> Iterator[Line]:
    return (line for line in lines if line[1].lstrip(" \t,;")[:1] not in ("", "#", "%"))


def _delimiter_of(line: str) -> str | None:
    """None for any white space: KONECT mixes spaces and tabs within a line."""
    if " " in line and "," not in line and all(_NUMBER.fullmatch(word) for word in line.split()):
        return None
    return next((delimiter for delimiter in "\t;," if len(split_line(line, delimiter)) >= 3), None)


def _headerless_edges(path: Path | str, lines: Iterable[Line], delimiter: str | None) -> Iterator[Edge]:
    for number, line in lines:
        cells = line.split() if delimiter is None else split_line(line, delimiter)
        if len(cells) < 3:
            raise InputError(f"{path}: line {number}: no sign column; {_EXPECTED}")
        yield _edge(path, number, cells[0], cells[1], cells[2])


def _election_edges(path: Path | str, lines: Iterable[Line]) -> Iterator[Edge]:
    """From voter to candidate, by user id: the names are in no one encoding."""
    candidate = ""
    for number, line in lines:
        match line.split():
            case ["E", *_]:
                candidate = ""
            case ["T" | "N", *_]:
                pass
            case ["U", user, *_] if _NUMBER.fullmatch(user):
                candidate = user
            case ["V", vote, voter, *_] if candidate and _NUMBER.fullmatch(voter):
                yield _edge(path, number, voter, candidate, vote)
            case _:
                raise InputError(f"{path}: line {number}: not a line of an election (E, T, U, N, then V)")


def _edge(path: Path | str, number: int, source: str, target: str, weight: str) -> Edge:
    sign = _sign(weight)
    if sign is None:
        raise InputError(f"{path}: line {number}: the sign {weight[:40]!r} is not a number; {_EXPECTED}")
    if not source or not target:
        raise InputError(f"{path}: line {number}: the {'target' if source else 'source'} is empty")
    return _node(source), _node(target), sign


def _node(name: str) -> str:
    """Copied from a web page, a name may have no-break spaces, or its accents apart."""
    return name if name.isascii() and "  " not in name else " ".join(unicodedata.normalize("NFC", name).split())


@lru_cache(maxsize=256)
def _sign(weight: str) -> int | None:
    """Whether a comma marks decimals or thousands does not change the sign."""
    number = _NUMBER.fullmatch(weight)
    if number is None:
        return None
    if not number["digits"].strip("0.,"):
        return 0
    return 1 if number["sign"] in ("", "+") else -1
