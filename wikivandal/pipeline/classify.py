"""The steps of a classification. Airflow runs them one a task; `classify` runs them all."""

import logging
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, as_completed, wait
from functools import partial
from pkgutil import resolve_name
from threading import Thread
from typing import NamedTuple

from sqlalchemy import exists, select

from wikivandal.errors import WikivandalError
from wikivandal.pipeline.drafts import exclusively, start_draft
from wikivandal.pipeline.runs import recorded
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.tables.loaded import revisions

log = logging.getLogger(__name__)


class Step(NamedTuple):
    # Named rather than imported: a task that runs one step should not load the libraries of all.
    function: str
    after: tuple[str, ...] = ()


STEPS = {
    "edges": Step("edges:build_edges"),
    "edit_features": Step("edit_features:compute_edit_features"),
    "first_edits": Step("first_edits:find_first_edits", ("edit_features",)),
    "vews_features": Step("account_features:compute_vews_features", ("first_edits",)),
    "spam_features": Step("account_features:compute_spam_features", ("first_edits",)),
    "labels": Step("labels:label_accounts", ("edges", "first_edits")),
    "models": Step("model_choice:choose_models", ("vews_features", "spam_features", "labels")),
    "scoring": Step("scoring:score_wiki", ("models",)),
    "campaigns": Step("campaigns:find_campaigns", ("scoring",)),
    "peeling": Step("network:peel_network", ("campaigns",)),
    "voting": Step("network:vote_network", ("peeling",)),
    "verdicts": Step("verdicts:decide_verdicts", ("voting",)),
    "checks": Step("checks:check_draft", ("verdicts",)),
    "publish": Step("drafts:publish", ("checks",)),
}
_WORKER_RESTART_SECONDS = 60
_WORKER_MODULES = ("wikivandal.pipeline.scoring",)


class NothingLoadedError(WikivandalError):
    pass


def classify(workspace: Workspace) -> None:
    """Each step starts when those before it are done, as in the DAG: PostgreSQL does most of a step on one core."""
    workspace.expect_work(*_WORKER_MODULES)
    with exclusively(workspace):
        draft = start(workspace)
        # Two threads must not import the same libraries at once, nor start a cluster each. The edges need neither.
        _step("edges")
        started = {"edges": _in_background(partial(run_step, workspace, "edges", draft))}
        for name in STEPS:
            _step(name)
        workspace.client  # noqa: B018
        done: set[str] = set()
        while len(done) < len(STEPS):
            for name, step in STEPS.items():
                if name not in started and done.issuperset(step.after):
                    started[name] = _in_background(partial(_run_despite_lost_worker, workspace, name, draft))
            running = {future: name for name, future in started.items() if name not in done}
            ended = next(as_completed(running))
            if ended.exception():
                # The others must not outlive the lock.
                wait(running)
            ended.result()
            done.add(running[ended])


def _run_despite_lost_worker(workspace: Workspace, name: str, draft: int) -> None:
    """Dask repeats a lost worker's tasks, but cannot bring back what peeling and voting had sent to it."""
    from distributed.comm.core import CommClosedError

    try:
        run_step(workspace, name, draft)
    except (CancelledError, CommClosedError) as loss:
        if workspace.client.status != "running":
            raise
        log.warning("A Dask worker was lost with data of the step %s, which starts again.", name)
        try:
            workspace.client.wait_for_workers(1, timeout=_WORKER_RESTART_SECONDS)
        except TimeoutError:
            raise loss from None
        run_step(workspace, name, draft)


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


def start(workspace: Workspace) -> int:
    with workspace.database.transaction() as connection:
        if not connection.scalar(select(exists(revisions.select()))):
            raise NothingLoadedError("The database holds no revisions yet. Load some with: wikivandal ingest SOURCE")
    from wikivandal.pipeline.catch_up import catch_up

    catch_up(workspace)
    return start_draft(workspace)


def run_step(workspace: Workspace, name: str, draft: int) -> dict[str, int]:
    """A step that is run again replaces its own rows."""
    with recorded(workspace, name) as run:
        run.counts = _step(name)(workspace, draft)
    counts = ", ".join(f"{count:,} {what.replace('_', ' ')}" for what, count in run.counts.items())
    log.info("%s: %s", name.replace("_", " ").capitalize().replace("Vews", "VEWS"), counts or "done")
    return run.counts


def _step(name: str) -> Callable[[Workspace, int], dict[str, int]]:
    step: Callable[[Workspace, int], dict[str, int]] = resolve_name(f"wikivandal.pipeline.{STEPS[name].function}")
    return step
