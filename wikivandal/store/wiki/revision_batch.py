"""Revisions on their way into the database, with their texts packed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from wikivandal.records import Editor, Page, Revision
from wikivandal.store.wiki.texts import RunPacker

_FULL_REVISIONS = 10_000
_FULL_PACKED_BYTES = 32 << 20


class RevisionRow(NamedTuple):
    rev_id: int
    page_id: int
    parent_id: int | None
    saved_at: datetime
    editor_id: int | None
    text_run_id: int | None
    text_offset: int | None
    size: int | None
    is_minor: bool
    text_hidden: bool
    sha1: bytes | None
    comment: str | None
    is_wikitext: bool


@dataclass(eq=False)
class Origin:
    """A file or a crawl that revisions come from."""

    is_vouched_for: bool = False
    """The operator says that it is the wiki held."""
    needs_proof: bool = False
    """It describes itself otherwise, so it must share a revision with the database."""
    is_live: bool = False
    newest: datetime | None = None
    """The copy was made no earlier."""
    editor_ids: set[int] = field(default_factory=set)


@dataclass(slots=True)
class PackedHistory:
    page: Page
    rows: dict[int, RevisionRow]
    runs: dict[int, bytes]
    editors: dict[int, Editor]
    origin: Origin


class RevisionBatch:
    def __init__(self, origin: Origin | None = None) -> None:
        self.origin = origin or Origin()
        """Of what is packed next."""
        self.histories: list[PackedHistory] = []
        self.rev_ids: set[int] = set()
        self._packer = RunPacker()
        self._packed_bytes = 0

    @property
    def is_full(self) -> bool:
        return len(self.rev_ids) >= _FULL_REVISIONS or self._packed_bytes >= _FULL_PACKED_BYTES

    def add(self, page: Page, revisions: Iterable[Revision]) -> None:
        waiting = iter(revisions)
        while (history := self.pack(page, waiting)).rows:
            self.append(history)

    def append(self, history: PackedHistory) -> None:
        if history.rows:
            self.histories.append(history)
            self.rev_ids.update(history.rows)
            origin, newest = history.origin, max([row.saved_at for row in history.rows.values()])
            origin.newest = max(origin.newest or newest, newest)
            origin.editor_ids.update(history.editors)
            self._packed_bytes += sum(map(len, history.runs.values()))

    def pack(self, page: Page, revisions: Iterator[Revision]) -> PackedHistory:
        """Takes no more revisions than fill a batch."""
        rows: dict[int, RevisionRow] = {}
        editors: dict[int, Editor] = {}
        try:
            for (
                _,
                rev_id,
                parent_id,
                saved_at,
                editor,
                comment,
                text,
                sha1,
                size,
                is_minor,
                is_hidden,
                is_wiki,
            ) in revisions:
                if rev_id not in rows:
                    run_id, offset = (None, None) if text is None else self._packer.add(rev_id, text)
                    author = editors.setdefault(editor.id, editor).id if editor else None
                    rows[rev_id] = RevisionRow(
                        rev_id,
                        page.id,
                        parent_id,
                        saved_at,
                        author,
                        run_id,
                        offset,
                        size,
                        is_minor,
                        is_hidden,
                        sha1,
                        comment,
                        is_wiki,
                    )
                    if len(rows) >= _FULL_REVISIONS or self._packer.packed_bytes >= _FULL_PACKED_BYTES:
                        break
        finally:
            runs = self._packer.take_runs()
        return PackedHistory(page, rows, runs, editors, self.origin)
