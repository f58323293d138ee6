"""The record of runs."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from sqlalchemy import func, insert, update

from wikivandal.errors import NothingToDoError, WikivandalError
from wikivandal.records import Window
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.schema.tables.operations import runs

log = logging.getLogger(__name__)


@dataclass
class Run:
    window: Window
    counts: dict[str, int] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)
    is_skipped: bool = False


@contextmanager
def recorded(workspace: Workspace, step: str, window: Window | None = None) -> Iterator[Run]:
    run = Run(window or Window())
    with workspace.database.transaction() as connection:
        start = insert(runs).values(step=step, since=run.window.since, until=run.window.until)
        run_id = connection.execute(start.returning(runs.c.run_id)).scalar_one()
    try:
        yield run
    except BaseException as error:
        run.is_skipped = isinstance(error, NothingToDoError)
        try:
            _finish(workspace, run_id, run, str(error) or type(error).__name__)
        except WikivandalError as second:
            log.warning("The failure could not be recorded. %s", second)
        raise
    _finish(workspace, run_id, run, None)


def _finish(workspace: Workspace, run_id: int, run: Run, error: str | None) -> None:
    with workspace.database.transaction() as connection:
        connection.execute(
            update(runs)
            .where(runs.c.run_id == run_id)
            .values(
                until=run.window.until,
                finished_at=func.clock_timestamp(),
                counts=run.counts,
                is_skipped=run.is_skipped,
                error=error and _storable(error),
                failures=list(map(_storable, run.failures)),
            )
        )


def _storable(message: str) -> str:
    return message.replace("\0", "\ufffd").encode(errors="replace").decode()
