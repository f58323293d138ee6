"""Run one function over many batches on Dask, with few of them in the client's memory at a time."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, TypeVar

from sqlalchemy import Connection

from wikivandal.runtime.runner import FEW_TASKS, peek_few, task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import stream_sql

Batch = TypeVar("Batch")
Result = TypeVar("Result")

_AHEAD_PER_SLOT = 3
_BATCHES_AT_ONCE = 8
# Below the usual, or each short pass of a peeling would wait for a whole queue of these tasks.
_PRIORITY = -1


def fan_out(workspace: Workspace, work: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
    """Results in the batches' order. For a few, no cluster is started."""
    count, batches = peek_few(batches)
    if not count:
        return
    runner, running = workspace.runner(count <= FEW_TASKS), deque[Any]()
    slots = task_slots(runner)
    for batch in batches:
        # Inside a partial, Dask does not search the batch for futures item by item.
        running.append(runner.submit(partial(work, batch), pure=False, priority=_PRIORITY))
        if len(running) >= _AHEAD_PER_SLOT * slots:
            yield running.popleft().result()
    while running:
        yield running.popleft().result()


def id_batches(workspace: Workspace, sql_name: str, **parameters: Any) -> Iterator[list[int]]:
    with workspace.database.transaction() as connection:
        yield from stream_ids(connection, sql_name, **parameters)


def stream_ids(connection: Connection, sql_name: str, **parameters: Any) -> Iterator[list[int]]:
    """For a query whose rows are arrays of ids."""
    for rows in stream_sql(connection, sql_name, _BATCHES_AT_ONCE, **parameters):
        yield from (ids for (ids,) in rows)
