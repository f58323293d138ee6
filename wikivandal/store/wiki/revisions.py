"""Store revisions, many pages to a transaction. Storing one twice changes nothing."""

from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, select

from wikivandal.records import Editor, Redaction
from wikivandal.store.access.bulk import among, copy_rows, stage_rows
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables import loaded
from wikivandal.store.wiki.changes import Reader
from wikivandal.store.wiki.copies import Comparison, agreement
from wikivandal.store.wiki.editors import store_editors
from wikivandal.store.wiki.hiding import apply_redactions, forgotten_among, record_redactions, redacted_among
from wikivandal.store.wiki.pending import mark_pending
from wikivandal.store.wiki.revision_batch import PackedHistory, RevisionBatch, RevisionRow
from wikivandal.store.wiki.texts import RunPacker, TextReader

Replayer = Callable[[Connection, Sequence[PackedHistory]], Iterable[Editor]]
"""Replays pages that a batch holds whole. Returns the editors whom their ballots name."""


class Stored(NamedTuple):
    read: int
    new: int
    redacted: int
    comparison: Comparison


def store_batches(connection: Connection, batches: Iterable[RevisionBatch], replay: Replayer | None) -> Stored:
    """Several batches must be parts of one page."""
    writer = _Writer(connection, replay)
    for batch in batches:
        if batch.histories:
            writer.write(batch)
    # Once and last: two loads that took turns at adding the same editors would deadlock.
    store_editors(connection, writer.editors.values())
    # Last too, since something may have been hidden while a long page was read.
    if forgotten := forgotten_among(connection, writer.editors):
        own = connection.scalars(
            select(loaded.revisions.c.rev_id).where(among(loaded.revisions.c.editor_id, forgotten))
        )
        record_redactions(connection, [Redaction(rev_id, text=False, editor=True, comment=False) for rev_id in own])
    redacted = apply_redactions(connection, redacted_among(connection, writer.rev_ids))
    return Stored(len(writer.rev_ids), writer.new, redacted, writer.comparison)


class _Writer:
    def __init__(self, connection: Connection, replay: Replayer | None) -> None:
        self._connection, self._replay, self._packer = connection, replay, RunPacker()
        self.new, self.comparison = 0, Comparison()
        self.editors: dict[int, Editor] = {}
        self.rev_ids = array("q")

    def write(self, batch: RevisionBatch) -> None:
        connection = self._connection
        new_pages = self._lock_pages(batch.histories)
        query = select(loaded.revisions).where(among(loaded.revisions.c.rev_id, batch.rev_ids))
        stored = {row.rev_id: RevisionRow(*row) for row in connection.execute(query)}
        known = dict(stored)
        runs: dict[int, bytes] = {}
        hidden_since: list[Redaction] = []
        for history in batch.histories:
            if known.keys().isdisjoint(history.rows):
                known.update(history.rows)
                runs.update(history.runs)
            else:
                self.comparison.add(history, stored if history.origin.needs_proof else known)
                hidden_since += self._merge(history, known)
                new_pages -= {history.page.id, *(known[rev_id].page_id for rev_id in history.rows)}
                runs.update(self._packer.take_runs())
        for origin in dict.fromkeys(history.origin for history in batch.histories):
            self.comparison.require_same_wiki(origin)

        new = [row for rev_id, row in known.items() if rev_id not in stored]
        completed = [known[rev_id] for rev_id, row in stored.items() if known[rev_id] != row]
        copy_rows(connection, loaded.text_runs, runs.items())
        copy_rows(connection, loaded.revisions, new)
        if completed:
            stage_rows(connection, loaded.revisions, completed)
            run_sql(connection, "load/complete_revisions")
        authors = {row.editor_id for row in new if row.editor_id}
        replayed: set[int] = set()
        if self._replay and new_pages:
            # What is about to be hidden must not reach the derived tables.
            forgotten, redacted = forgotten_among(connection, authors), set(redacted_among(connection, batch.rev_ids))
            whole = [
                each
                for each in batch.histories
                if each.page.id in new_pages and forgotten.isdisjoint(each.editors) and redacted.isdisjoint(each.rows)
            ]
            self.editors |= {editor.id: editor for editor in self._replay(connection, whole)}
            replayed = {each.page.id for each in whole}
        changed = [*new, *completed, *(known[redaction.rev_id] for redaction in hidden_since)]
        mark_pending(connection, ((r.page_id, r.saved_at, r.size) for r in changed if r.page_id not in replayed))

        record_redactions(connection, hidden_since)
        self.editors |= {key: each for one in batch.histories for key, each in one.editors.items() if key in authors}
        self.rev_ids.extend(batch.rev_ids)
        self.new += len(new)

    def _lock_pages(self, histories: Sequence[PackedHistory]) -> set[int]:
        """Returns the pages that are new to the database and come in one piece."""
        rows = [(*each.page, max([row.saved_at for row in each.rows.values()])) for each in histories]
        stage_rows(self._connection, loaded.pages, rows)
        added = run_sql(self._connection, "load/merge_pages").scalar_one()
        pieces = Counter(each.page.id for each in histories)
        if len(added) < len(pieces):
            run_sql(
                self._connection,
                "load/move_pages",
                page_reader=Reader.EDIT_RECORDS.value,
                editor_reader=Reader.FIRST_EDITS.value,
            )
        return {page_id for page_id in added if pieces[page_id] == 1}

    def _merge(self, history: PackedHistory, known: dict[int, RevisionRow]) -> list[Redaction]:
        """Add to `known` what it lacks, and pack only those texts. Returns what this copy hides and it shows."""
        texts = TextReader(self._connection, history.runs)
        hidden_since = []
        for rev_id, row in history.rows.items():
            held = known.get(rev_id) or row._replace(text_run_id=None)
            if agreement(held, row) < 0:
                continue
            if held.text_run_id is None and not held.text_hidden:
                held = held._replace(sha1=held.sha1 or row.sha1, size=row.size if held.size is None else held.size)
                if (content := texts.read(row.text_run_id, row.text_offset, row.size)) is not None:
                    run_id, offset = self._packer.add(rev_id, content)
                    held = held._replace(text_run_id=run_id, text_offset=offset, size=row.size, sha1=row.sha1)
                    if held.comment == "" and row.comment:
                        held = held._replace(comment=row.comment)
            known[rev_id] = held._replace(
                parent_id=held.parent_id or row.parent_id, is_wikitext=held.is_wikitext and row.is_wikitext
            )
            parts = (
                row.text_hidden and not held.text_hidden,
                row.editor_id is None and held.editor_id is not None,
                row.comment is None and held.comment is not None,
            )
            if any(parts):
                hidden_since.append(Redaction(rev_id, *parts))
        return hidden_since
