"""Streams the one file inside a 7z archive.

py7zr's `extract` pushes 128 MB blocks at a writer, which would take a thread and that much memory to turn
into a reader. Pulling from its decompressor needs neither.
"""

import io
import zlib
from collections.abc import Generator

_PACKED_BYTES = 1 << 14
_SIGNATURE_BYTES = 32


class SevenZipError(Exception):
    """The message is the cause, without the file's name."""


class _Ration:
    """py7zr reads on every call, needed or not, and would pile the whole archive up in memory."""

    def __init__(self, file: io.BufferedReader) -> None:
        self._file = file
        self.size = _PACKED_BYTES

    def read(self, size: int) -> bytes:
        return self._file.read(min(size, self.size))


def unpack_7z(file: io.BufferedReader, chunk_bytes: int) -> Generator[bytes, None, None]:
    _require_index(file)
    try:
        yield from _unpack_member(file, chunk_bytes)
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


def _unpack_member(file: io.BufferedReader, chunk_bytes: int) -> Generator[bytes, None, None]:
    # Slow to import, and most runs never meet a 7z file.
    import py7zr

    with py7zr.SevenZipFile(file) as archive:
        if archive.needs_password():
            raise SevenZipError("it has a password; unpack it first")
        members = [member for member in archive.files if not member.emptystream]
        if len(members) > 1:
            raise SevenZipError(f"it holds {len(members)} files; unpack it first")
        if not members:
            return
        (member,) = members
        packing = archive.header.main_streams.packinfo
        decompressor = member.folder.get_decompressor(packing.packsizes[0])
        file.seek(_SIGNATURE_BYTES + packing.packpos)
        ration, remaining, checksum = _Ration(file), member.uncompressed, 0
        while remaining:
            position = file.tell()
            chunk = bytes(decompressor.decompress(ration, min(remaining, chunk_bytes)))
            if not chunk and file.tell() == position:
                raise SevenZipError("its data ends early")
            # A full chunk means that input is left over. Never offer nothing: PPMd takes that for the end.
            ration.size = 1 if len(chunk) == chunk_bytes else _PACKED_BYTES
            remaining -= len(chunk)
            checksum = zlib.crc32(chunk, checksum)
            yield chunk
        if member.crc32 not in (None, checksum):
            raise SevenZipError("its checksum is wrong")
