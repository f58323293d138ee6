"""Store revisions, many pages to a transaction. Storing one twice changes nothing."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Connection, select, text

from wikivandal.records import Editor, Page, Redaction, Revision
from wikivandal.store.bulk import among, copy_rows, stage_rows
from wikivandal.store.hiding import apply_redactions, forgotten_among, record_redactions
from wikivandal.store.pending import mark_pending
from wikivandal.store.sql_files import read_sql
from wikivandal.store.tables import loaded
from wikivandal.store.texts import RunPacker, TextReader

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


@dataclass(slots=True)
class _PackedHistory:
    page: Page
    rows: dict[int, RevisionRow]
    runs: dict[int, bytes]
    editors: dict[int, Editor]


class RevisionBatch:
    def __init__(self) -> None:
        self._packer = RunPacker()
        self._histories: list[_PackedHistory] = []
        self._rev_ids: set[int] = set()
        self._packed_bytes = 0

    def __len__(self) -> int:
        return len(self._rev_ids)

    @property
    def is_full(self) -> bool:
        return len(self) >= _FULL_REVISIONS or self._packed_bytes >= _FULL_PACKED_BYTES

    def add(self, page: Page, revisions: Iterable[Revision]) -> None:
        """If reading the revisions fails, none of them is added."""
        history = _PackedHistory(page, {}, {}, {})
        try:
            for revision in revisions:
                if revision.id not in history.rows:
                    history.rows[revision.id] = self._row(revision)
                    if revision.editor:
                        history.editors[revision.editor.id] = revision.editor
        finally:
            history.runs = self._packer.take_runs()
        if history.rows:
            self._histories.append(history)
            self._rev_ids.update(history.rows)
            self._packed_bytes += sum(map(len, history.runs.values()))

    def write(self, connection: Connection) -> int:
        """Returns the number of revisions that were not stored before."""
        if not self._histories:
            return 0
        self._lock_pages(connection)
        query = select(loaded.revisions).where(among(loaded.revisions.c.rev_id, self._rev_ids))
        stored = {row.rev_id: RevisionRow(*row) for row in connection.execute(query)}
        known = dict(stored)
        runs: dict[int, bytes] = {}
        hidden_since: list[Redaction] = []
        for history in self._histories:
            if known.keys().isdisjoint(history.rows):
                known.update(history.rows)
                runs.update(history.runs)
            else:
                hidden_since += self._merge(connection, history, known)
                runs.update(self._packer.take_runs())

        new = [row for rev_id, row in known.items() if rev_id not in stored]
        completed = [known[rev_id] for rev_id, row in stored.items() if known[rev_id] != row]
        copy_rows(connection, loaded.text_runs, runs.items())
        copy_rows(connection, loaded.revisions, new)
        if completed:
            stage_rows(connection, loaded.revisions, completed)
            connection.execute(text(read_sql("load/complete_revisions")))
        changed = [*new, *completed, *(known[redaction.rev_id] for redaction in hidden_since)]
        mark_pending(connection, ((row.page_id, row.saved_at, row.size) for row in changed))

        authors = {row.editor_id for row in new}
        forgotten = forgotten_among(connection, filter(None, authors))
        hidden_since += [Redaction(row.rev_id, False, True, False) for row in new if row.editor_id in forgotten]
        editors = {key: editor for history in self._histories for key, editor in history.editors.items()}
        store_editors(connection, (editor for key, editor in editors.items() if key in authors))
        record_redactions(connection, hidden_since)
        apply_redactions(connection, self._rev_ids)
        return len(new)

    def _row(self, revision: Revision) -> RevisionRow:
        run_id, offset = (None, None) if revision.text is None else self._packer.add(revision.id, revision.text)
        return RevisionRow(
            revision.id,
            revision.page.id,
            revision.parent_id,
            revision.saved_at,
            revision.editor.id if revision.editor else None,
            run_id,
            offset,
            revision.size,
            revision.is_minor,
            revision.text_hidden,
            revision.sha1,
            revision.comment,
        )

    def _lock_pages(self, connection: Connection) -> None:
        rows = (
            (
                each.page.id,
                each.page.namespace,
                each.page.title,
                max(row.saved_at for row in each.rows.values()),
            )
            for each in self._histories
        )
        stage_rows(connection, loaded.pages, rows)
        connection.execute(text(read_sql("load/merge_pages")))

    def _merge(self, connection: Connection, history: _PackedHistory, known: dict[int, RevisionRow]) -> list[Redaction]:
        """Add to `known` what it lacks, and pack only those texts. Returns what this copy hides and it shows."""
        texts = TextReader(connection, history.runs)
        hidden_since = []
        for rev_id, row in history.rows.items():
            held = known.get(rev_id) or row._replace(text_run_id=None)
            if held.text_run_id is None and not held.text_hidden:
                held = held._replace(sha1=held.sha1 or row.sha1, size=row.size if held.size is None else held.size)
                if (content := texts.read(row.text_run_id, row.text_offset, row.size)) is not None:
                    run_id, offset = self._packer.add(rev_id, content)
                    held = held._replace(text_run_id=run_id, text_offset=offset, size=row.size, sha1=row.sha1)
            known[rev_id] = held._replace(parent_id=held.parent_id or row.parent_id)
            parts = (
                row.text_hidden and not held.text_hidden,
                row.editor_id is None and held.editor_id is not None,
                row.comment is None and held.comment is not None,
            )
            if any(parts):
                hidden_since.append(Redaction(rev_id, *parts))
        return hidden_since


def store_editors(connection: Connection, editors: Iterable[Editor]) -> None:
    stage_rows(connection, loaded.editors, ((editor.id, editor.name, editor.kind.value) for editor in editors))
    connection.execute(text(read_sql("load/merge_editors")))
