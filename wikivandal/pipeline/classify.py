"""The steps of a classification. Airflow runs them one a task; `classify` runs them all."""

import logging
from collections.abc import Callable

from sqlalchemy import exists, select

from wikivandal.errors import WikivandalError
from wikivandal.pipeline.account_features import compute_spam_features, compute_vews_features
from wikivandal.pipeline.catch_up import catch_up
from wikivandal.pipeline.checks import check_draft
from wikivandal.pipeline.drafts import exclusively, publish, start_draft
from wikivandal.pipeline.first_edits import find_first_edits
from wikivandal.pipeline.labels import label_accounts
from wikivandal.pipeline.network import build_edges, peel_network, vote_network
from wikivandal.pipeline.runs import recorded
from wikivandal.pipeline.scoring import score_wiki
from wikivandal.pipeline.training import choose_models, compute_edit_features
from wikivandal.pipeline.verdicts import decide_verdicts
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.tables.loaded import revisions

log = logging.getLogger(__name__)

STEPS: dict[str, Callable[[Workspace, int], dict[str, int]]] = {
    "edges": build_edges,
    "peeling": peel_network,
    "voting": vote_network,
    "first_edits": find_first_edits,
    "vews_features": compute_vews_features,
    "spam_features": compute_spam_features,
    "edit_features": compute_edit_features,
    "labels": label_accounts,
    "models": choose_models,
    "scoring": score_wiki,
    "verdicts": decide_verdicts,
    "checks": check_draft,
    "publish": publish,
}


class NothingLoadedError(WikivandalError):
    pass


def classify(workspace: Workspace) -> None:
    with exclusively(workspace):
        draft = start(workspace)
        for name in STEPS:
            run_step(workspace, name, draft)


def start(workspace: Workspace) -> int:
    with workspace.database.transaction() as connection:
        if not connection.scalar(select(exists(revisions.select()))):
            raise NothingLoadedError("The database holds no revisions yet. Load some with: wikivandal ingest SOURCE")
    catch_up(workspace)
    return start_draft(workspace)


def run_step(workspace: Workspace, name: str, draft: int) -> dict[str, int]:
    """A step that is run again replaces its own rows."""
    with recorded(workspace, name) as run:
        run.counts = STEPS[name](workspace, draft)
    counts = ", ".join(f"{count:,} {what.replace('_', ' ')}" for what, count in run.counts.items())
    log.info("%s: %s", name.replace("_", " ").capitalize().replace("Vews", "VEWS"), counts or "done")
    return run.counts
