"""The contents of a file, through any archives and compression. No name in an archive is ever used as a path."""

import io
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple, Self, cast

from wikivandal.errors import InputError
from wikivandal.sources.files.compression import (
    CHUNK_BYTES,
    SEVEN_ZIP,
    ZIP,
    CountedFile,
    Decompressed,
    ExpansionError,
    copy,
    decompressed,
    is_tar,
    open_file,
)
from wikivandal.sources.files.seven_zip import SevenZip, SevenZipError

_MOST_LAYERS = 4
_MOST_MEMBERS = 1_000_000
# An archive is packed already, so one that is far larger than the file that held it is a trap.
_SPOOLED_A_BYTE = 4
_FREE_SPOOL = 64 << 20

Members = Iterator[tuple[str, Iterator[bytes]]]


class Visitor(NamedTuple):
    wants: Callable[[str], bool]
    """Whether to open the member with this name."""
    read: Callable[[Decompressed, str | None], None]
    """Gets each content, and its name if it lay in an archive."""
    fail: Callable[[InputError], None]
    """Gets the fault of one member. The others are still read."""


def visit(path: Path | str, visitor: Visitor) -> None:
    with open_file(path) as file:
        _Walk(file, visitor).enter("standard input" if path == "-" else str(path), None, file, 0)


class _Walk:
    def __init__(self, file: CountedFile, visitor: Visitor) -> None:
        self._file, self._visitor, self._members = file, visitor, 0

    def enter(self, label: str, name: str | None, packed: io.BufferedReader, layers: int) -> None:
        if layers > _MOST_LAYERS:
            raise ExpansionError(f"{label}: archives are nested more than {_MOST_LAYERS} deep")
        if packed.seekable() and packed.peek().startswith((ZIP, SEVEN_ZIP)):
            self._enter_each(label, _indexed_members(packed), layers)
            return
        with decompressed(label, packed, self._file) as content:
            if is_tar(head := content.peek()):
                self._enter_each(label, _tar_members(content), layers)
            elif head.startswith((ZIP, SEVEN_ZIP)):
                with self._spooled(content) as spool:
                    self._enter_each(label, _indexed_members(spool), layers)
            else:
                self._visitor.read(content, name)

    def _enter_each(self, label: str, members: Members, layers: int) -> None:
        for name, chunks in _explained(label, members):
            self._members += 1
            if self._members > _MOST_MEMBERS:
                raise ExpansionError(f"{label}: holds more than {_MOST_MEMBERS:,} files")
            if self._visitor.wants(name):
                self._enter_member(f"{label}: {name[:200]}", name, chunks, layers)

    def _enter_member(self, label: str, name: str, chunks: Iterator[bytes], layers: int) -> None:
        try:
            with Decompressed(label, chunks, self._file) as member:
                self.enter(label, name, member, layers + 1)
        except ExpansionError:
            raise
        except InputError as error:
            self._visitor.fail(error)

    @contextmanager
    def _spooled(self, content: Decompressed) -> Iterator[io.BufferedReader]:
        """The index of a zip or 7z archive comes last, so it needs a file that can seek."""
        with tempfile.TemporaryFile() as spool:
            for chunk in copy(content):
                spool.write(chunk)
                if spool.tell() > _FREE_SPOOL + _SPOOLED_A_BYTE * max(self._file.bytes_read, self._file.size):
                    raise ExpansionError(f"{content}: is far larger than the file that holds it; unpack that first")
            spool.seek(0)
            yield cast(io.BufferedReader, spool)


def _explained(label: str, members: Members) -> Members:
    try:
        yield from members
    except (tarfile.TarError, zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
        raise InputError(f"{label}: the archive is damaged or cut short: {error}") from error
    except SevenZipError as error:
        raise InputError(f"{label}: cannot read the 7z archive: {error}") from error


def _indexed_members(file: io.BufferedReader) -> Members:
    if file.peek().startswith(SEVEN_ZIP):
        yield from SevenZip(file, CHUNK_BYTES).members()
        return
    with zipfile.ZipFile(file) as archive:
        for member in archive.infolist():
            if member.file_size:
                yield member.filename, _zip_chunks(archive, member)


def _zip_chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    # zipfile unpacks these two without a cap on the output.
    if member.compress_type in (zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA):
        raise zipfile.BadZipFile("only deflated zip archives are read; unpack it first")
    try:
        content = archive.open(member)
    except (RuntimeError, ValueError) as error:
        raise zipfile.BadZipFile("it has a password, or a rare method; unpack it first") from error
    with content:
        yield from copy(content)


def _tar_members(content: Decompressed) -> Members:
    is_ended = False

    class Header(tarfile.TarInfo):
        """Left alone, tarfile takes a damaged or missing header for the end."""

        @classmethod
        def frombuf(cls, block: bytes | bytearray, encoding: str, errors: str) -> Self:
            nonlocal is_ended
            was_ended, is_ended = is_ended, not block.strip(b"\0")
            try:
                return super().frombuf(block, encoding, errors)
            except tarfile.HeaderError as error:
                if is_ended and (block or was_ended):
                    raise
                raise tarfile.ReadError(str(error)) from error

    with tarfile.open(fileobj=content, mode="r|", tarinfo=Header, ignore_zeros=True) as archive:
        for member in archive:
            if member.isreg() and member.size and not member.issparse():
                yield member.name, _tar_chunks(cast(IO[bytes], archive.extractfile(member)))


def _tar_chunks(member: IO[bytes]) -> Iterator[bytes]:
    try:
        yield from copy(member)
    except tarfile.ReadError as error:
        raise EOFError from error
