"""Streams a file's content, whatever it is compressed with. The first bytes decide, never the name."""

import bz2
import gzip
import io
import logging
import lzma
import os
import struct
import sys
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import IO, TYPE_CHECKING

import zstandard

from wikivandal.errors import InputError
from wikivandal.sources.files.seven_zip import SevenZipError, unpack_only_member

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

log = logging.getLogger(__name__)

CHUNK_BYTES = 1 << 17
STANDARD_INPUT = "-"
SEVEN_ZIP, ZIP = b"7z\xbc\xaf\x27\x1c", b"PK\x03\x04"
PARALLEL_BZIP2_FROM = 1 << 21
_BZIP2_THREADS = 8
_BZIP2_FOOTER_BYTES = 11
# zstandard cannot cap its output, so its input is rationed: this much unpacks to 32 MB at the very most.
_ZSTD_RATION = 1 << 10
_ZSTD_LONGEST_WINDOW = 1 << 31
_FAULTS = (OSError, lzma.LZMAError, zlib.error, zstandard.ZstdError, zipfile.BadZipFile, SevenZipError)
# The best real dumps are packed about a thousand to one.
_MOST_EXPANSION = 10_000
_FREE_BYTES = 256 << 20

Chunks = Generator[bytes, None, None]


class CountedFile(io.BufferedReader):
    """Counts what is read, since a pipe cannot tell its position, and how much has been unpacked from that."""

    bytes_read = 0
    _bytes_unpacked = 0

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self.bytes_read += len(data)
        return data

    @property
    def size(self) -> int:
        """0 for a pipe."""
        return os.fstat(self.fileno()).st_size if self.seekable() else 0

    def charge(self, name: str, unpacked: int) -> None:
        self._bytes_unpacked += unpacked
        if self._bytes_unpacked > _FREE_BYTES + _MOST_EXPANSION * max(self.bytes_read, self.size):
            raise ExpansionError(f"{name}: unpacks to over {_MOST_EXPANSION:,} times its size, which no dump does")


class ExpansionError(InputError):
    """It ends the reading of the whole file, not only of a member."""


class _ChunkReader(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._rest = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer", /) -> int:
        if not self._rest:
            self._rest = memoryview(next(self._chunks, b""))
        target = memoryview(buffer)
        size = min(len(target), len(self._rest))
        target[:size] = self._rest[:size]
        self._rest = self._rest[size:]
        return size


class Decompressed(io.BufferedReader):
    """Reads raise InputError. Only `read1` is sure to hand over all that was unpacked before a fault.

    The first `peek` shows a whole chunk, if there is that much.
    """

    def __init__(self, label: str, chunks: Iterator[bytes], file: CountedFile) -> None:
        super().__init__(_ChunkReader(_with_full_head(_explained(label, chunks, file))), CHUNK_BYTES)
        self._label, self.file = label, file

    def __str__(self) -> str:
        return self._label

    @property
    def bytes_read(self) -> int:
        """Compressed bytes consumed so far."""
        # The index of an archive is read more than once.
        return min(self.file.bytes_read, self.file.size or self.file.bytes_read)


Source = Path | str | Decompressed
"""A file, or content that is already open, such as a member of an archive."""


@contextmanager
def open_file(path: Path | str) -> Iterator[CountedFile]:
    try:
        raw = io.FileIO(sys.stdin.fileno(), closefd=False) if path == STANDARD_INPUT else io.FileIO(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}") from error
    with CountedFile(raw) as file:
        yield file


@contextmanager
def open_decompressed(source: Source) -> Iterator[Decompressed]:
    """For a file that holds one thing."""
    if isinstance(source, Decompressed):
        yield source
        return
    with open_file(source) as file, decompressed(str(source), file, file) as reader:
        if reader.peek().startswith(ZIP):
            raise InputError(f"{source}: is a zip archive or a spreadsheet; unpack it, or save it as CSV")
        yield reader


@contextmanager
def decompressed(label: str, packed: io.BufferedReader, file: CountedFile) -> Iterator[Decompressed]:
    """`packed` is the file, or lies inside it."""
    if packed is file and not file.seekable():
        # A pipe may show only a byte at first.
        packed = Decompressed(label, copy(file), file)
    with closing(_unpack(packed)) as chunks, Decompressed(label, chunks, file) as reader:
        yield reader


def _explained(label: str, chunks: Iterator[bytes], file: CountedFile) -> Iterator[bytes]:
    try:
        for chunk in filter(None, chunks):
            file.charge(label, len(chunk))
            yield chunk
    except EOFError as error:
        raise InputError(
            f"{label}: byte {file.bytes_read}: the file is cut short; download or copy it again"
        ) from error
    except _FAULTS as error:
        raise InputError(f"{label}: near byte {file.bytes_read}: cannot be unpacked: {error}") from error


def _with_full_head(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head = b""
    try:
        while len(head) < CHUNK_BYTES and (chunk := next(chunks, b"")):
            head += chunk
    except InputError:
        yield from filter(None, [head])
        raise
    yield head
    yield from chunks


def _unpack(file: io.BufferedReader) -> Chunks:
    head = file.peek()
    if head.startswith(b"\x1f\x8b"):
        yield from _unpack_gzip(file)
    elif head.startswith(b"BZh") and head[3:4].isdigit():
        # The parallel reader has no wheels for the newest Pythons.
        if isinstance(file, CountedFile) and file.size >= PARALLEL_BZIP2_FROM and find_spec("indexed_bzip2"):
            yield from _unpack_bzip2_in_parallel(file)
        else:
            yield from _unpack_streams(file, bz2.BZ2Decompressor)
    elif head.startswith(SEVEN_ZIP) and file.seekable():
        yield from unpack_only_member(file, CHUNK_BYTES)
    # Parallel compressors open with a skippable frame.
    elif head.startswith(b"\x28\xb5\x2f\xfd") or head[1:4] == b"\x2a\x4d\x18":
        yield from _unpack_zstd(file)
    elif head.startswith(b"\xfd7zXZ\0") or (not is_tar(head) and _is_legacy_lzma(head)):
        yield from _unpack_streams(file, lzma.LZMADecompressor)
    else:
        yield from copy(file)


def is_tar(head: bytes) -> bool:
    return head[257:263] in (b"ustar ", b"ustar\0")


def _is_legacy_lzma(head: bytes) -> bool:
    """The format has no signature, so ask whether its three header fields are plausible."""
    if len(head) < 13:
        return head.startswith(b"\x5d\0\0")
    properties, dictionary, size = struct.unpack_from("<BIq", head)
    return bool(properties < 225 and dictionary and dictionary % 4096 == 0 and -1 <= size < 1 << 44)


def copy(file: IO[bytes]) -> Chunks:
    while chunk := file.read1(CHUNK_BYTES) if isinstance(file, Decompressed) else file.read(CHUNK_BYTES):
        yield chunk


def _unpack_gzip(file: io.BufferedReader) -> Chunks:
    with gzip.GzipFile(fileobj=file) as reader:
        while chunk := reader.read1(CHUNK_BYTES):
            yield chunk


def _unpack_streams(
    file: io.BufferedReader, new_decompressor: Callable[[], bz2.BZ2Decompressor | lzma.LZMADecompressor]
) -> Chunks:
    """`bz2.open` and `lzma.open` would take a damaged later stream for the end of the file."""
    data = file.read(CHUNK_BYTES)
    while data:
        decompressor = new_decompressor()
        yield decompressor.decompress(data, CHUNK_BYTES)
        while not decompressor.eof:
            starved = decompressor.needs_input
            data = file.read(CHUNK_BYTES) if starved else b""
            chunk = decompressor.decompress(data, CHUNK_BYTES)
            if starved and not data and not chunk:
                raise EOFError
            yield chunk
        data = _after_padding(decompressor.unused_data, file)


def _unpack_bzip2_in_parallel(file: CountedFile) -> Chunks:
    """Blocks are independent, even within one stream. Any doubt is settled by the standard library's reader."""
    import indexed_bzip2

    size, delivered = file.size, 0
    try:
        with indexed_bzip2.open(
            os.fspath(file.name), parallelization=min(_BZIP2_THREADS, os.cpu_count() or 1)
        ) as reader:
            while chunk := reader.read(CHUNK_BYTES):
                delivered += len(chunk)
                file.bytes_read = reader.tell_compressed() // 8
                yield chunk
            if reader.tell_compressed() // 8 >= size - _BZIP2_FOOTER_BYTES and _ends_like_bzip2(file):
                return
    except (RuntimeError, ValueError) as error:
        log.debug("The parallel reader stopped: %s", error)
    # This finds the same fault, and says where it is.
    file.bytes_read = file.seek(0)
    for chunk in _unpack_streams(file, bz2.BZ2Decompressor):
        yield chunk[delivered:]
        delivered = max(0, delivered - len(chunk))


def _ends_like_bzip2(file: CountedFile) -> bool:
    """The end mark, a checksum of 32 bits, and up to 7 bits of padding."""
    ending = int.from_bytes(os.pread(file.fileno(), 11, file.size - 11))
    return any(ending >> 32 + padding & (1 << 48) - 1 == 0x177245385090 for padding in range(8))


def _after_padding(data: bytes, file: io.BufferedReader) -> bytes:
    while not data.lstrip(b"\0"):
        if not (data := file.read(CHUNK_BYTES)):
            break
    return data.lstrip(b"\0")


def _unpack_zstd(file: io.BufferedReader) -> Chunks:
    """Frame by frame, because zstandard's own reader ends quietly on a truncated file."""
    decompressor = zstandard.ZstdDecompressor(max_window_size=_ZSTD_LONGEST_WINDOW)
    data = file.read(_ZSTD_RATION)
    while data:
        frame = decompressor.decompressobj()
        yield frame.decompress(data)
        while not frame.eof:
            if not (data := file.read(_ZSTD_RATION)):
                raise EOFError
            yield frame.decompress(data)
        data = frame.unused_data or file.read(_ZSTD_RATION)
