"""Decodes a user's text file into numbered lines."""

import codecs
import io
from collections.abc import Generator, Iterable, Iterator

from wikivandal.errors import InputError, UsageError
from wikivandal.sources.files.compression import Source, open_decompressed

MAX_LINE_CHARACTERS = 16_000_000

Line = tuple[int, str]
"""The number, from 1, and the text without its ending."""

# Decoding runs ahead of the lines, so bad bytes are marked with a lone surrogate and reported in their turn.
_UNDECODED = "\udfff"
_MARK_UNDECODED = "wikivandal.mark_undecoded"


def _mark_undecoded(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return _UNDECODED, error.end


codecs.register_error(_MARK_UNDECODED, _mark_undecoded)


def read_lines(path: Source, encoding: str | None = None) -> Generator[Line, None, None]:
    """Every line, blank ones too. A byte-order mark outranks `encoding`, which defaults to UTF-8."""
    with open_decompressed(path) as reader:
        yield from checked_lines(path, unchecked_lines(path, reader, encoding))


def unchecked_lines(path: Source, reader: io.BufferedReader, encoding: str | None) -> Iterator[Line]:
    """Lets undecodable bytes through, for formats that ignore the parts that hold them."""
    try:
        text = io.TextIOWrapper(reader, _encoding_of(reader.peek(), encoding), _MARK_UNDECODED)
    except LookupError as error:
        raise UsageError(f"--encoding {encoding} is not a known text encoding; try cp1252") from error
    with text:
        number = 0
        while line := text.readline(MAX_LINE_CHARACTERS + 1):
            number += 1
            line = line.removesuffix("\n")
            if len(line) > MAX_LINE_CHARACTERS:
                raise InputError(f"{path}: line {number}: longer than {MAX_LINE_CHARACTERS:,} characters")
            # Files joined with `cat` have a byte-order mark at each seam.
            yield number, line.removeprefix("\ufeff")


def checked_lines(path: Source, lines: Iterable[Line]) -> Iterator[Line]:
    for number, line in lines:
        if _UNDECODED in line or "\0" in line:
            raise InputError(
                f"{path}: line {number}: holds bytes that are not text in the expected encoding; "
                "save the file as UTF-8, or name its encoding with --encoding (such as cp1252)"
            )
        yield number, line


def _encoding_of(head: bytes, stated: str | None) -> str:
    if head.startswith(codecs.BOM_UTF8):
        return "utf-8"
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Python's "utf-16" and "utf-32" refuse a stream without a mark.
    if stated and codecs.lookup(stated).name not in ("utf-16", "utf-32"):
        return stated
    if head[1:2] == b"\0":
        return "utf-16-le"
    return "utf-16-be" if head[:1] == b"\0" else "utf-8"
