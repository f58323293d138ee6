"""Where tasks run: on the Dask cluster or, when starting one would cost more than the work, in this process."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

if TYPE_CHECKING:
    from distributed import Client

Item = TypeVar("Item")
Runner: TypeAlias = "Client | InProcess"

FEW_TASKS = 4
"""A task takes a second or two, and a local cluster's imports take about as long as so many."""

_DASK_OPTIONS = ("pure", "priority")


class InProcess:
    """The part of Dask's client that the steps use. A task runs when it is submitted, and raises there."""

    def submit(self, function: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        named = {name: _resolved(value) for name, value in options.items() if name not in _DASK_OPTIONS}
        done: Future[Any] = Future()
        done.set_result(function(*map(_resolved, arguments), **named))
        return done

    def map(self, function: Callable[..., Any], items: Iterable[Any], **options: Any) -> list[Any]:
        return [self.submit(function, item, **options) for item in items]

    def gather(self, futures: Iterable[Any]) -> list[Any]:
        return [future.result() for future in futures]

    def nthreads(self) -> dict[str, int]:
        return {"this process": 1}


def task_slots(runner: Runner) -> int:
    return max(1, sum(runner.nthreads().values()))


def peek_few(items: Iterable[Item]) -> tuple[int, Iterator[Item]]:
    """Their number, counted no further than one over FEW_TASKS; and all the items."""
    rest = iter(items)
    first = list(islice(rest, FEW_TASKS + 1))
    return len(first), chain(first, rest)


def _resolved(value: Any) -> Any:
    return value.result() if isinstance(value, Future) else value
