"""Revision texts, packed in runs: successive revisions of a page compress about a hundred to one."""

from collections.abc import Collection, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache, partial
from typing import NamedTuple

import zstandard
from sqlalchemy import Connection, func, select, update

from wikivandal.store.access.bulk import among, id_array
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import text_runs

WHOLE_PAGE = -1

_RUN_BYTES = 16 << 20
_LEVEL = 3
_PREFETCH_BYTES = 1 << 16
# MediaWiki allows 2 MB a page; the window must reach back to the previous revision.
_LONG_TEXTS = zstandard.ZstdCompressionParameters.from_level(_LEVEL, window_log=23)


class RunPacker:
    """Packs the texts of one page at a time. Not for use by two threads."""

    def __init__(self) -> None:
        self._compressor = zstandard.ZstdCompressor(compression_params=_LONG_TEXTS)
        self._helper = ThreadPoolExecutor(1)
        self._packing: tuple[int, Future[bytes]] | None = None
        self._runs: dict[int, bytes] = {}
        self._texts: list[bytes] = []
        self._run_id = self._size = self.packed_bytes = 0

    def add(self, rev_id: int, content: bytes) -> tuple[int, int]:
        """The id of the run that takes the text, and its offset there."""
        if self._size >= _RUN_BYTES:
            # A full run is packed on another core while the next is read.
            self._collect()
            self._packing = self._run_id, self._helper.submit(self._pack, self._texts)
            self._texts, self._size = [], 0
        if not self._texts:
            self._run_id = rev_id
        self._texts.append(content)
        self._size += len(content)
        return self._run_id, self._size - len(content)

    def take_runs(self) -> dict[int, bytes]:
        self._collect()
        runs = self._runs
        if self._texts:
            runs[self._run_id] = self._pack(self._texts)
        self._runs, self._texts, self._size, self.packed_bytes = {}, [], 0, 0
        return runs

    def _pack(self, texts: list[bytes]) -> bytes:
        return self._compressor.compress(b"".join(texts))

    def _collect(self) -> None:
        if self._packing:
            (run_id, packed), self._packing = self._packing, None
            self._runs[run_id] = packed.result()
            self.packed_bytes += len(self._runs[run_id])


class TextReader:
    """Reads texts from runs at hand, and fetches other runs as they are needed."""

    def __init__(self, connection: Connection, packed: dict[int, bytes] | None = None) -> None:
        self._connection = connection
        self._packed = dict(packed or {})
        # A cache around a bound method would be a cycle, and keep the texts until the collector runs.
        self._run = lru_cache(maxsize=4)(partial(_unpack, connection, self._packed, zstandard.ZstdDecompressor()))

    def prefetch(self, run_ids: Collection[int]) -> None:
        """Get the small ones among these runs in one query rather than one each."""
        query = select(text_runs).where(
            among(text_runs.c.text_run_id, run_ids), func.length(text_runs.c.data) < _PREFETCH_BYTES
        )
        self._packed.clear()
        self._packed.update(self._connection.execute(query).all() if run_ids else ())

    def read(self, run_id: int | None, offset: int | None, size: int | None) -> bytes | None:
        if run_id is None or offset is None or size is None:
            return None
        return self._run(run_id)[offset : offset + size]


def _unpack(connection: Connection, packed: dict[int, bytes], decoder: zstandard.ZstdDecompressor, run: int) -> bytes:
    return decoder.decompress(packed.get(run) or _fetch(connection, run))


def erase_texts(connection: Connection, run_id: int, spans: Iterable[tuple[int, int]]) -> None:
    """Overwrite (offset, size) spans with zeros, which leaves the other offsets in the run valid."""
    run = bytearray(zstandard.decompress(_fetch(connection, run_id)))
    for offset, size in spans:
        run[offset : offset + size] = bytes(size)
    data = zstandard.ZstdCompressor(compression_params=_LONG_TEXTS).compress(run)
    connection.execute(update(text_runs).where(text_runs.c.text_run_id == run_id).values(data=data))


def _fetch(connection: Connection, run_id: int) -> bytes:
    data: bytes = connection.execute(select(text_runs.c.data).where(text_runs.c.text_run_id == run_id)).scalar_one()
    return data


class EditTexts(NamedTuple):
    rev_id: int
    previous_id: int
    """0 for a new page; WHOLE_PAGE where the page's past is not loaded. Then `old` is empty."""
    comment: str | None
    old: bytes
    new: bytes
    editor: str | None
    editor_kind: str | None
    chosen_title: str | None
    """The title that it gave the page, by making or by moving it."""
    old_title: str | None
    """Only for a move."""
    naming_digest: int


def read_edit_texts(connection: Connection, rev_ids: Collection[int]) -> Iterator[EditTexts]:
    """Along the pages. An edit with an unknown text is left out."""
    edits = run_sql(connection, "store/edit_texts", rev_ids=id_array(rev_ids)).all()
    texts = TextReader(connection)
    texts.prefetch({run_id for edit in edits for run_id in (edit.old_run_id, edit.text_run_id)} - {None})
    for rev_id, previous_id, comment, *rest in edits:
        places, naming = rest[:6], rest[6:]
        old, new = texts.read(*places[:3]) if previous_id > 0 else b"", texts.read(*places[3:])
        if old is not None and new is not None:
            yield EditTexts(rev_id, previous_id, comment, old, new, *naming)
