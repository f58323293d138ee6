"""The task that walks pages' histories and writes their edits, reverts and interactions."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import groupby
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection, Table, delete, text

from wikivandal.history import checkpoint
from wikivandal.history.page_history import PageHistory, Step
from wikivandal.records import NOBODY
from wikivandal.store import pending
from wikivandal.store.bulk import among, copy_rows
from wikivandal.store.database import Database
from wikivandal.store.sql_files import read_sql
from wikivandal.store.tables.derived import checkpoints, edits, interactions, reverts
from wikivandal.store.texts import TextReader

# A shorter history is replayed faster than its checkpoint is written and read.
_CHECKPOINT_FROM = 16
_ROWS_AT_ONCE = 5000


def replay_pages(database: Database, page_ids: Sequence[int]) -> int:
    """Extend each page from its checkpoint, or replay it if something older has arrived."""
    with database.transaction() as connection:
        changes = pending.claim(connection, page_ids)
        resumed = _take_checkpoints(connection, changes)
        restarted = [page_id for page_id in changes if page_id not in resumed]
        connection.execute(text(read_sql("load/clear_derived_rows")), {"page_ids": restarted})

        since = {page_id: resumed[page_id][0] if page_id in resumed else None for page_id in changes}
        output = _Output(connection)
        for page_id, steps in groupby(_steps(connection, since), key=itemgetter(0)):
            history = resumed.pop(page_id)[1] if page_id in resumed else PageHistory()
            _walk(page_id, history, steps, output)
        output.flush()
    return len(changes)


class _Output:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.rows: dict[Table, list[Sequence[Any]]] = {
            edits: [],
            reverts: [],
            interactions: [],
            checkpoints: [],
        }

    def flush(self) -> None:
        for table, rows in self.rows.items():
            copy_rows(self._connection, table, rows)
            rows.clear()


def _walk(page_id: int, history: PageHistory, steps: Iterator[tuple[int, datetime, Step]], output: _Output) -> None:
    edit_rows, revert_rows, interaction_rows, checkpoint_rows = output.rows.values()
    for _, saved_at, step in steps:  # noqa: B007
        outcome = history.advance(step)
        edit_rows.append(
            (
                step.rev_id,
                page_id,
                step.editor_id or None,
                outcome.previous_id,
                outcome.restored_id,
                outcome.position,
                outcome.is_attributable,
                outcome.is_unchanged,
            )
        )
        revert_rows += [(undone_id, step.rev_id) for undone_id in outcome.undone_ids]
        interaction_rows += [(step.rev_id, step.editor_id, *each) for each in outcome.interactions]
        if len(edit_rows) + len(interaction_rows) >= 4 * _ROWS_AT_ONCE:
            output.flush()
    if history.length >= _CHECKPOINT_FROM:
        checkpoint_rows.append((page_id, saved_at, checkpoint.pack(history)))


def _take_checkpoints(connection: Connection, changes: dict[int, datetime]) -> dict[int, tuple[datetime, PageHistory]]:
    """Remove the pages' checkpoints, and return those that lie before every change."""
    removal = delete(checkpoints).where(among(checkpoints.c.page_id, changes)).returning(checkpoints)
    return {
        page_id: (saved_at, history)
        for page_id, saved_at, state in (connection.execute(removal) if changes else ())
        if saved_at < changes[page_id] and (history := checkpoint.unpack(state))
    }


def _steps(connection: Connection, since: dict[int, datetime | None]) -> Iterator[tuple[int, datetime, Step]]:
    texts = TextReader(connection)
    query = text(read_sql("load/revisions_to_replay")).execution_options(stream_results=True)
    result = connection.execute(query, {"page_ids": list(since), "checkpoint_times": list(since.values())})
    for rows in result.partitions(_ROWS_AT_ONCE):
        texts.prefetch({row.text_run_id for row in rows} - {None})
        for page_id, rev_id, parent_id, saved_at, editor_id, sha1, *place in rows:
            digest = None if sha1 is None else bytes(sha1)
            yield page_id, saved_at, Step(rev_id, parent_id, editor_id or NOBODY, digest, texts.read(*place))
