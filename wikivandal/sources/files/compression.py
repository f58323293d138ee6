"""Streams a file's content, whatever it is compressed with. The first bytes decide, never the name."""

import bz2
import gzip
import io
import logging
import lzma
import os
import struct
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import zstandard

from wikivandal.errors import InputError
from wikivandal.sources.files.seven_zip import SevenZipError, unpack_7z

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

log = logging.getLogger(__name__)

CHUNK_BYTES = 1 << 17
PARALLEL_BZIP2_FROM = 1 << 21
_BZIP2_THREADS = 8
_BZIP2_FOOTER_BYTES = 11
# zstandard cannot cap its output, so its input is rationed: this much unpacks to 32 MB at the very most.
_ZSTD_RATION = 1 << 10
_ZSTD_LONGEST_WINDOW = 1 << 31
_FAULTS = (OSError, lzma.LZMAError, zlib.error, zstandard.ZstdError, SevenZipError)

Chunks = Generator[bytes, None, None]


class _CountedFile(io.BufferedReader):
    """Counts what is read, since a pipe cannot tell its position."""

    bytes_read = 0

    def read(self, size: int | None = -1, /) -> bytes:
        data = super().read(size)
        self.bytes_read += len(data)
        return data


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
    """Reads raise InputError. Only `read1` is sure to hand over all that was unpacked before a fault."""

    def __init__(self, chunks: Iterator[bytes], file: _CountedFile, size: int) -> None:
        super().__init__(_ChunkReader(chunks), CHUNK_BYTES)
        self._file = file
        self._size = size

    @property
    def bytes_read(self) -> int:
        """Compressed bytes consumed so far."""
        # The index of a 7z archive is read more than once.
        return min(self._file.bytes_read, self._size) if self._size else self._file.bytes_read


@contextmanager
def open_decompressed(path: Path | str) -> Iterator[Decompressed]:
    try:
        size = Path(path).stat().st_size
        file = _CountedFile(io.FileIO(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be opened: {error.strerror}") from error
    with file, closing(_unpack(path, file)) as chunks, Decompressed(chunks, file, size) as reader:
        yield reader


def _unpack(path: Path | str, file: _CountedFile) -> Chunks:
    kind = "file"
    try:
        head = file.peek()
        if head.startswith(b"PK\x03\x04"):
            raise InputError(f"{path}: is a zip archive or a spreadsheet; unpack it, or save it as CSV")
        kind, chunks = _recognise(head, file)
        with closing(chunks):
            yield from filter(None, chunks)
    except EOFError as error:
        raise InputError(
            f"{path}: byte {file.bytes_read}: the {kind} is cut short; download or copy it again"
        ) from error
    except _FAULTS as error:
        raise InputError(f"{path}: near byte {file.bytes_read}: cannot read the {kind}: {error}") from error


def _recognise(head: bytes, file: _CountedFile) -> tuple[str, Chunks]:
    if head.startswith(b"\x1f\x8b"):
        return "gzip file", _unpack_gzip(file)
    if head.startswith(b"BZh") and head[3:4].isdigit():
        is_large = os.fstat(file.fileno()).st_size >= PARALLEL_BZIP2_FROM
        return "bzip2 file", _unpack_bzip2_in_parallel(file) if is_large else _unpack_streams(file, bz2.BZ2Decompressor)
    if head.startswith(b"\xfd7zXZ\0"):
        return "xz file", _unpack_streams(file, lzma.LZMADecompressor)
    if head.startswith(b"7z\xbc\xaf\x27\x1c"):
        return "7z archive", unpack_7z(file, CHUNK_BYTES)
    # Parallel compressors open with a skippable frame.
    if head.startswith(b"\x28\xb5\x2f\xfd") or head[1:4] == b"\x2a\x4d\x18":
        return "zstd file", _unpack_zstd(file)
    if _is_legacy_lzma(head):
        return "lzma file", _unpack_streams(file, lzma.LZMADecompressor)
    return "file", _copy(file)


def _is_legacy_lzma(head: bytes) -> bool:
    """The format has no signature, so ask whether its three header fields are plausible."""
    if len(head) < 13:
        return head.startswith(b"\x5d\0\0")
    properties, dictionary, size = struct.unpack_from("<BIq", head)
    return bool(properties < 225 and dictionary and dictionary % 4096 == 0 and -1 <= size < 1 << 44)


def _copy(file: io.BufferedReader) -> Chunks:
    while chunk := file.read(CHUNK_BYTES):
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


def _unpack_bzip2_in_parallel(file: _CountedFile) -> Chunks:
    """Blocks are independent, even within one stream. Any doubt is settled by the standard library's reader."""
    import indexed_bzip2

    size, delivered = os.fstat(file.fileno()).st_size, 0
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


def _ends_like_bzip2(file: _CountedFile) -> bool:
    """The end mark, a checksum of 32 bits, and up to 7 bits of padding."""
    ending = int.from_bytes(os.pread(file.fileno(), 11, os.fstat(file.fileno()).st_size - 11))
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
