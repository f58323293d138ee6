"""The steps of a classification. Airflow runs them one a task; `classify` runs them all."""

import logging
from collections.abc import Callable
from concurrent.futures import Future
from pkgutil import resolve_name
from threading import Thread

from sqlalchemy import exists, select

from wikivandal.errors import WikivandalError
from wikivandal.pipeline.drafts import exclusively, start_draft
from wikivandal.pipeline.runs import recorded
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.tables.loaded import revisions

log = logging.getLogger(__name__)

# Named rather than imported: a task that runs one step should not load the libraries of all.
STEPS = {
    "edges": "edges:build_edges",
    "peeling": "network:peel_network",
    "voting": "network:vote_network",
    "first_edits": "first_edits:find_first_edits",
    "vews_features": "account_features:compute_vews_features",
    "spam_features": "account_features:compute_spam_features",
    "edit_features": "training:compute_edit_features",
    "labels": "labels:label_accounts",
    "models": "training:choose_models",
    "scoring": "scoring:score_wiki",
    "verdicts": "verdicts:decide_verdicts",
    "checks": "checks:check_draft",
    "publish": "drafts:publish",
}
_ACCOUNT_STEPS = ("first_edits", "vews_features", "spam_features")


class NothingLoadedError(WikivandalError):
    pass


def classify(workspace: Workspace) -> None:
    with exclusively(workspace):
        draft = start(workspace)
        # PostgreSQL does most of a step on one core, so the accounts' steps run beside the others, as in the DAG.
        # Two threads must not start a cluster each, nor import the same libraries at once.
        workspace.client  # noqa: B018
        for name in STEPS:
            _step(name)
        accounts_done = _in_background(lambda: [run_step(workspace, name, draft) for name in _ACCOUNT_STEPS])
        for name in STEPS:
            if name == "labels":
                accounts_done.result()
            if name not in _ACCOUNT_STEPS:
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
    step: Callable[[Workspace, int], dict[str, int]] = resolve_name(f"wikivandal.pipeline.{STEPS[name]}")
    return step
