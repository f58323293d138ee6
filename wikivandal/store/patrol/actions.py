"""The log of changes to the wiki. A row is written before its request, so that a kill leaves nothing unrecorded."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, any_, func, insert, or_, select, update

from wikivandal.errors import WikivandalError
from wikivandal.records import editor_id
from wikivandal.store.access.database import Database
from wikivandal.store.schema.tables.mending import mend_actions, mend_batches

Details = dict[str, Any]
Outcome = Literal["done", "skipped", "failed"]

_CONTINUED_FOR = timedelta(days=1)


class Logged(NamedTuple):
    action_id: int
    batch_id: int
    action: str
    target: str
    details: Details
    started_at: datetime


@contextmanager
def mending_alone(database: Database) -> Iterator[None]:
    with database.cursor(autocommit=True) as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(hashtext('wikivandal mend'))")
        if cursor.fetchall() != [(True,)]:
            raise WikivandalError("Someone else is mending the wiki right now. Try again when that has ended.")
        yield


def open_batch(connection: Connection) -> int:
    """A batch that was cut off goes on, so that one undo takes all of it back. A much later order is another matter."""
    if cut_off := connection.scalar(select(mend_batches.c.batch_id).where(mend_batches.c.finished_at.is_(None))):
        is_recent = mend_actions.c.started_at > func.now() - _CONTINUED_FOR
        if _read(connection, mend_actions.c.batch_id == cut_off, is_recent):
            return int(cut_off)
        close_batch(connection, cut_off)
    return int(connection.execute(insert(mend_batches).returning(mend_batches.c.batch_id)).scalar_one())


def close_batch(connection: Connection, batch_id: int) -> None:
    is_open = mend_batches.c.batch_id == batch_id, mend_batches.c.finished_at.is_(None)
    connection.execute(update(mend_batches).where(*is_open).values(finished_at=func.clock_timestamp()))


def log_start(
    connection: Connection, batch_id: int, action: str, target: str, editors: Iterable[str], details: Details, by: str
) -> Logged:
    row = {"batch_id": batch_id, "action": action, "target": target, "details": details, "ordered_by": by}
    adding = insert(mend_actions).values(**row, editor_ids=[editor_id(name) for name in editors])
    return Logged(*connection.execute(adding.returning(*mend_actions.c[Logged._fields])).one())


def log_outcome(connection: Connection, logged: Logged, outcome: Outcome, note: str | None = None) -> None:
    _change(connection, logged, outcome=outcome, note=note, details=logged.details, done_at=func.clock_timestamp())


def log_undoing(connection: Connection, logged: Logged, by: str, obstacle: str | None) -> None:
    if obstacle:
        _change(connection, logged, note=f"not undone: {obstacle}")
    else:
        _change(connection, logged, note=None, undone_by=by, undone_at=func.clock_timestamp())


def without_outcome(connection: Connection) -> list[Logged]:
    return _read(connection, mend_actions.c.outcome.is_(None))


def still_in_force(connection: Connection, batch_id: int, editor_ids: list[int]) -> list[Logged]:
    """All of the batch, or what it did about these editors. An action without an outcome may be in force."""
    own = mend_actions.c
    chosen = [or_(*(any_(own.editor_ids) == each for each in editor_ids))] if editor_ids else []
    is_in_force = func.coalesce(own.outcome, "done") == "done", own.undone_at.is_(None)
    return _read(connection, own.batch_id == batch_id, *is_in_force, *chosen)


def _read(connection: Connection, *conditions: ColumnElement[bool]) -> list[Logged]:
    query = select(*mend_actions.c[Logged._fields]).where(*conditions).order_by(mend_actions.c.action_id)
    return [Logged(*row) for row in connection.execute(query)]


def _change(connection: Connection, logged: Logged, **values: Any) -> None:
    connection.execute(update(mend_actions).where(mend_actions.c.action_id == logged.action_id).values(**values))
