"""Streams the files inside a 7z archive.

py7zr's `extract` pushes 128 MB blocks at a writer, which would take a thread and that much memory to turn
into a reader. Pulling from its decompressor needs neither.
"""

import io
import zlib
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from itertools import accumulate, groupby
from typing import Any

_PACKED_BYTES = 1 << 14
_SIGNATURE_BYTES = 32
_MOST_SKIPPED_A_BYTE = 10_000
_FREE_SKIP = 256 << 20


class SevenZipError(Exception):
    """The message is the cause, without the file's name."""


class _Ration:
    """py7zr reads on every call, needed or not, and would pile the whole archive up in memory."""

    def __init__(self, file: io.BufferedReader) -> None:
        self._file = file
        self.size = _PACKED_BYTES

    def read(self, size: int) -> bytes:
        return self._file.read(min(size, self.size))


def unpack_only_member(file: io.BufferedReader, chunk_bytes: int) -> Generator[bytes, None, None]:
    archive = SevenZip(file, chunk_bytes)
    if len(archive.names) > 1:
        raise SevenZipError(f"it holds {len(archive.names)} files; unpack it first")
    for _, chunks in archive.members():
        yield from chunks


class SevenZip:
    def __init__(self, file: io.BufferedReader, chunk_bytes: int) -> None:
        # Slow to import, and most runs never meet a 7z file.
        import py7zr

        _require_index(file)
        self._file, self._chunk_bytes = file, chunk_bytes
        with _explaining_faults(), py7zr.SevenZipFile(file) as archive:
            if archive.needs_password():
                raise SevenZipError("it has a password; unpack it first")
            self._members = [member for member in archive.files if not member.emptystream]
            self._streams = archive.header.main_streams
        self.names = [member.filename for member in self._members]

    def members(self) -> Iterator[tuple[str, Iterator[bytes]]]:
        """Files share a stream, so what the caller skips is unpacked only if it then reads a later file."""
        for folder, members in groupby(self._members, key=lambda member: member.folder):
            stream, start = _Stream(self._file, self._chunk_bytes, self._streams, folder), 0
            for member in members:
                yield member.filename, stream.read(start, member.uncompressed, member.crc32)
                start += member.uncompressed


class _Stream:
    def __init__(self, file: io.BufferedReader, chunk_bytes: int, streams: Any, folder: Any) -> None:
        self._file, self._chunk_bytes, self._ration, self._position = file, chunk_bytes, _Ration(file), 0
        self._streams, self._folder = streams, folder
        self._decompressor: Any = None

    def read(self, start: int, size: int, expected_checksum: int | None) -> Iterator[bytes]:
        with _explaining_faults():
            self._decompressor = self._decompressor or self._open()
            if start > _MOST_SKIPPED_A_BYTE * sum(self._streams.packinfo.packsizes) + _FREE_SKIP:
                raise SevenZipError("it unpacks to far more than any dump of its size")
            while self._position < start:
                self._next(start - self._position)
            checksum = 0
            while self._position < start + size:
                checksum = zlib.crc32(chunk := self._next(start + size - self._position), checksum)
                yield chunk
        if expected_checksum not in (None, checksum):
            raise SevenZipError("its checksum is wrong")

    def _open(self) -> Any:
        packing, folders = self._streams.packinfo, self._streams.unpackinfo.folders
        firsts = [0, *accumulate(max(1, len(each.packed_indices)) for each in folders)]
        first = firsts[folders.index(self._folder)]
        self._file.seek(_SIGNATURE_BYTES + packing.packpos + sum(packing.packsizes[:first]))
        return self._folder.get_decompressor(packing.packsizes[first])

    def _next(self, most: int) -> bytes:
        position, most = self._file.tell(), min(most, self._chunk_bytes)
        chunk = bytes(self._decompressor.decompress(self._ration, most))
        if not chunk and self._file.tell() == position:
            raise SevenZipError("its data ends early")
        # A full chunk means that input is left over. Never offer nothing: PPMd takes that for the end.
        self._ration.size = 1 if len(chunk) == most else _PACKED_BYTES
        self._position += len(chunk)
        return chunk


@contextmanager
def _explaining_faults() -> Iterator[None]:
    try:
        yield
    except SevenZipError:
        raise
    except Exception as error:
        # On damaged input py7zr raises whatever its parser or one of its many codecs happens to.
        raise SevenZipError(f"it is damaged or not supported ({type(error).__name__}: {error})") from error


def _require_index(file: io.BufferedReader) -> None:
    """The index comes last, so an unfinished download can be told from damage."""
    signature = file.peek()[:_SIGNATURE_BYTES]
    offset, length = int.from_bytes(signature[12:20], "little"), int.from_bytes(signature[20:28], "little")
    size, expected = file.seek(0, io.SEEK_END), _SIGNATURE_BYTES + offset + length
    if size < expected:
        raise SevenZipError(f"it is cut short at byte {size} of {expected}; download or copy it again")
    file.seek(0)
