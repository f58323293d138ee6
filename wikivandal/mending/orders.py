"""Carry out a plan, or take a batch back. Either can be cut off at any point, and run again."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import groupby
from typing import TypeVar

from wikivandal.errors import InputError, WikivandalError
from wikivandal.mending.acts import Act, Action, ChangedError, mark
from wikivandal.mending.blacklisting import Blacklisting
from wikivandal.mending.blocking import Blocking
from wikivandal.mending.deleting import Deleting
from wikivandal.mending.editing import Moving, Repairing
from wikivandal.mending.plan import ORDER, Leftover, MendPlan
from wikivandal.mending.session import Session
from wikivandal.sources.api.client import RefusedError
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.patrol import actions as log
from wikivandal.store.patrol.actions import Logged, Outcome

_ACTIONS: dict[str, type[Action]] = {
    "delete": Deleting,
    "repair": Repairing,
    "move": Moving,
    "block": Blocking,
    "blacklist": Blacklisting,
}
# Refusals which only say that someone else came first.
_CONFLICTS = ("editconflict", "alreadyrolled", "missingtitle", "nosuchpageid", "pagedeleted", "alreadyblocked")
# The wiki may still be at work on the last request of a process that has just been killed.
_SETTLING_SECONDS = 5

Step = TypeVar("Step", Act, Logged)


@dataclass
class Progress:
    total: int = 0
    batch_id: int | None = None
    counts: Counter[str] = field(default_factory=Counter)
    """By outcome."""
    problems: list[Leftover] = field(default_factory=list)
    on_change: Callable[["Progress"], None] = lambda _: None

    def add(self, logged: Logged, outcome: Outcome, note: str | None) -> None:
        self.counts[outcome] += 1
        if note:
            self.problems.append(Leftover(logged.action, logged.target, note))
        self.on_change(self)


def require_rights(wiki: Session, acts: Iterable[Act | Logged]) -> None:
    wiki.require({right for each in acts for right in _ACTIONS[each.action].rights})


def carry_out(database: Database, wiki: Session, plan: MendPlan, by: str, progress: Progress) -> None:
    require_rights(wiki, plan.acts)
    with log.mending_alone(database):
        _settle(database, wiki)
        with database.transaction() as connection:
            if run_sql(connection, "mend/doubts", only_confirmed=plan.only_confirmed).scalar_one() != plan.doubts:
                raise WikivandalError(
                    "Nothing was changed: patrollers' decisions have changed since this plan was made. Look again."
                )
            batch_id = log.open_batch(connection)
        progress.total, progress.batch_id = len(plan.acts), batch_id
        for action, acts in _steps(wiki, plan.acts):
            _perform(database, action, acts, batch_id, by, progress)
        with database.transaction() as connection:
            log.close_batch(connection, batch_id)


def settle(database: Database, wiki: Session) -> None:
    """Finds out what became of the acts that were under way when a run was cut off."""
    with log.mending_alone(database):
        _settle(database, wiki)


def acts_to_undo(database: Database, batch_id: int, editor_ids: list[int]) -> list[Logged]:
    with database.transaction() as connection:
        if not (acts := log.still_in_force(connection, batch_id, editor_ids)):
            about = " about this editor" * bool(editor_ids)
            raise InputError(f"Batch {batch_id} has no change{about} that could be undone.")
    # The blacklist goes first, since it would refuse the return of its links.
    return sorted(acts, key=lambda each: (ORDER.index(each.action), each.action_id), reverse=True)


def take_back(
    database: Database, wiki: Session, batch_id: int, editor_ids: list[int], by: str, progress: Progress
) -> None:
    with log.mending_alone(database):
        _settle(database, wiki)
        require_rights(wiki, acts := acts_to_undo(database, batch_id, editor_ids))
        with database.transaction() as connection:
            log.close_batch(connection, batch_id)
        progress.total, progress.batch_id = len(acts), batch_id
        for action, some in _steps(wiki, acts):
            obstacle = None
            try:
                action.undo(some, f"Undoing batch {batch_id}. Ordered by {by} with wikivandal")
            except (ChangedError, RefusedError) as error:
                obstacle = str(error)
            with database.transaction() as connection:
                for each in some:
                    log.log_undoing(connection, each, by, obstacle)
                    progress.add(each, "failed" if obstacle else "done", obstacle)


def _steps(wiki: Session, acts: Sequence[Step]) -> Iterator[tuple[Action, list[Step]]]:
    for name, alike in groupby(acts, lambda each: each.action):
        action, some = _ACTIONS[name](wiki), list(alike)
        yield from [(action, some)] if action.is_done_together else ((action, [each]) for each in some)


def _perform(database: Database, action: Action, acts: list[Act], batch_id: int, by: str, progress: Progress) -> None:
    def end(logged: Logged, outcome: Outcome, note: str | None) -> None:
        with database.transaction() as connection:
            log.log_outcome(connection, logged, outcome, note)
        progress.add(logged, outcome, note)

    started = []
    for act in acts:
        seen, problem = {}, None
        try:
            seen = action.check(act)
        except (ChangedError, RefusedError) as error:
            problem = error
        with database.transaction() as connection:
            logged = log.log_start(connection, batch_id, act.action, act.target, act.editors, act.details | seen, by)
            if problem:
                log.log_outcome(connection, logged, *_judged(problem))
                progress.add(logged, *_judged(problem))
            else:
                started.append((act, logged))
    if not started:
        return
    presumed: tuple[Outcome, str | None] = ("done", None)
    try:
        action.perform(started, f"{acts[0].kind.capitalize()}. Ordered by {by} with {mark(batch_id)}")
    except (ChangedError, RefusedError) as error:
        # It may be the refusal of a second try, after the reply to the first was lost.
        presumed = _judged(error)
    for _, logged in started:
        end(*_found(action, logged, presumed))


def _settle(database: Database, wiki: Session) -> None:
    with database.transaction() as connection:
        if not (acts := log.without_outcome(connection)):
            return
    age = (datetime.now(UTC) - acts[-1].started_at).total_seconds()
    time.sleep(min(_SETTLING_SECONDS, max(0, _SETTLING_SECONDS - age)))
    for action, some in _steps(wiki, acts):
        for each in some:
            found = _found(action, each, ("skipped", "the run was cut off before this was done"))
            with database.transaction() as connection:
                log.log_outcome(connection, *found)


def _found(action: Action, logged: Logged, presumed: tuple[Outcome, str | None]) -> tuple[Logged, Outcome, str | None]:
    try:
        if (more := action.find(logged)) is None:
            return logged, *presumed
    except (ChangedError, RefusedError) as error:
        return logged, *_judged(error)
    return logged._replace(details=logged.details | more), "done", None


def _judged(error: ChangedError | RefusedError) -> tuple[Outcome, str]:
    return "skipped" if isinstance(error, ChangedError) or error.code in _CONFLICTS else "failed", str(error)
