"""Run each step in a thread as soon as those before it are done: PostgreSQL does most of a step on one core."""

from collections.abc import Callable, Hashable, Sequence
from concurrent.futures import Future, as_completed, wait
from functools import partial
from threading import Thread
from typing import Protocol, Self, TypeVar


class Node(Hashable, Protocol):
    @property
    def after(self) -> Sequence[Self]: ...

    def load(self) -> object:
        """Imports what the step needs."""


Step = TypeVar("Step", bound=Node)


def run_side_by_side(steps: Sequence[Step], run: Callable[[Step], object]) -> None:
    """The first step must not need the cluster. It works while the others' libraries are imported."""
    first = steps[0]
    first.load()
    started = {first: _in_background(partial(run, first))}
    # Two threads must not import the same libraries at once.
    for step in steps:
        step.load()
    done: set[Step] = set()
    while len(done) < len(steps):
        for step in steps:
            if step not in started and done.issuperset(step.after):
                started[step] = _in_background(partial(run, step))
        running = {future: step for step, future in started.items() if step not in done}
        ended = next(as_completed(running))
        if ended.exception():
            # The others must not outlive the caller's lock.
            wait(running)
        ended.result()
        done.add(running[ended])


def _in_background(work: Callable[[], object]) -> Future[object]:
    """Unlike a thread of an executor, this one does not hold up Ctrl-C."""
    outcome: Future[object] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:  # noqa: BLE001
            outcome.set_exception(error)

    Thread(target=run, daemon=True).start()
    return outcome
