"""Run load tasks on Dask, and replay the pages that they store as workers come free."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Self

from psycopg2.errors import UniqueViolation
from sqlalchemy import func, select

from wikivandal.errors import InputError
from wikivandal.pipeline.load.replay import replay_pages
from wikivandal.runtime.progress import ProgressBars
from wikivandal.runtime.runner import FEW_TASKS, Runner, peek_few, task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.database import Database
from wikivandal.store.schema.tables.derived import pending_pages
from wikivandal.store.wiki import pending
from wikivandal.store.wiki.copies import NameClaim, PageClaim
from wikivandal.store.wiki.revision_batch import RevisionBatch
from wikivandal.store.wiki.revisions import Replayer, store_batches

_REPLAY_WORK = 40 << 20
_POLL_SECONDS = 1
_FEW_PAGES = 2000


@dataclass
class LoadResult:
    revisions_read: int = 0
    revisions_new: int = 0
    revisions_redacted: int = 0
    log_entries: int = 0
    accounts: int = 0
    files_read: int = 0
    failures: list[str] = field(default_factory=list)
    """One message for each file or page that could not be read."""
    warnings: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    """Files that are no dump."""
    unproven: list[tuple[str, str]] = field(default_factory=list)
    """Files that may be of another wiki, each with its refusal."""
    claims: list[PageClaim | NameClaim] = field(default_factory=list)
    copy_times: list[datetime] = field(default_factory=list)
    """The newest revision of each dump."""
    oversized: list[int] = field(default_factory=list)
    """New revisions whose texts the wiki cannot send. Unlike a failure, this leaves no gap to crawl again."""
    back_dated: list[int] = field(default_factory=list)
    """Revisions from outside the window that a crawl found by their ids."""

    @property
    def counts(self) -> dict[str, int]:
        return {name: count for name, count in vars(self).items() if isinstance(count, int) and name != "files_read"}

    def __iadd__(self, other: "LoadResult") -> Self:
        for name, more in vars(other).items():
            setattr(self, name, getattr(self, name) + more)
        return self


def write_batches(database: Database, batches: Iterable[RevisionBatch], replay: Replayer | None = None) -> LoadResult:
    try:
        with database.transaction() as connection:
            stored = store_batches(connection, batches, replay)
    except UniqueViolation as error:
        # Another load has just stored the same revision on another page. A second try compares the two.
        if not isinstance(batches, list):
            raise InputError("another file stored the same revisions at the same moment; load it again") from error
        with database.transaction() as connection:
            stored = store_batches(connection, batches, replay)
    warnings = [
        f"the id {each} holds another revision already, so this one is left out" for each in stored.comparison.conflicts
    ]
    return LoadResult(stored.read, stored.new, stored.redacted, warnings=warnings, claims=stored.comparison.claims)


def load_and_replay(
    workspace: Workspace,
    tasks: Iterable[Callable[[], LoadResult]],
    show_loading: Callable[[ProgressBars], None] = lambda bars: None,
    give_up_after: int | None = None,
    runner: "Runner | None" = None,
) -> LoadResult:
    """Returns when every task has run and no page is pending, whoever left it so.

    After `give_up_after` tasks in a row that fail and read nothing, the rest are not started.
    """
    profiles, database = workspace.profiles, workspace.database
    count, waiting = peek_few(tasks)
    client = runner or workspace.runner(count <= FEW_TASKS and count_pending(database) <= _FEW_PAGES)
    total, replayed, fruitless = LoadResult(), 0, 0
    loads: set[Any] = set()
    replays: dict[Any, list[int]] = {}
    with ProgressBars() as bars:
        while True:
            # One task a slot: nothing then queues behind a long file while another worker idles.
            for _ in range(task_slots(client) - len(loads) - len(replays)):
                if task := next(waiting, None):
                    loads.add(client.submit(task, pure=False))
                elif page_ids := _next_pages(database, replays.values()):
                    replays[client.submit(replay_pages, database, profiles, tuple(page_ids), pure=False)] = page_ids
                else:
                    break
            if not loads and not replays:
                return total
            _wait_for_one([*loads, *replays])
            for future in [future for future in loads if future.done()]:
                loads.remove(future)
                total += (result := future.result())
                fruitless = fruitless + 1 if result.failures and not result.revisions_read else 0
                if fruitless == give_up_after:
                    waiting = iter(())
                    total.failures.append(f"The rest was not tried, after {fruitless} failures in a row.")
            for replay in [replay for replay in replays if replay.done()]:
                del replays[replay]
                replayed += replay.result()
            show_loading(bars)
            if replays and not loads:
                bars.show("Attributing words", replayed, replayed + count_pending(database))


def _wait_for_one(futures: list[Any]) -> None:
    if not any(future.done() for future in futures):
        from distributed import wait

        with suppress(TimeoutError):
            wait(futures, timeout=_POLL_SECONDS, return_when="FIRST_COMPLETED")


def load_here(workspace: Workspace, tasks: Iterable[Callable[[], LoadResult]]) -> LoadResult:
    """For a few revisions, which need no cluster. The first task that fails ends it."""
    total = LoadResult()
    for task in tasks:
        total += task()
        if total.failures:
            break
    while page_ids := _next_pages(workspace.database, []):
        replay_pages(workspace.database, workspace.profiles, page_ids)
    return total


def count_pending(database: Database) -> int:
    with database.transaction() as connection:
        return connection.execute(select(func.count()).select_from(pending_pages)).scalar_one()


def _next_pages(database: Database, in_flight: Iterable[list[int]]) -> list[int]:
    with database.transaction() as connection:
        return pending.next_batch(connection, [page for batch in in_flight for page in batch], _REPLAY_WORK)
