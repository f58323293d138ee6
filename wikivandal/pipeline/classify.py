"""All steps of a classification, in one process."""

import logging

from sqlalchemy import exists, select

from wikivandal.errors import WikivandalError
from wikivandal.pipeline.catch_up import catch_up
from wikivandal.pipeline.drafts import publish, start_draft
from wikivandal.pipeline.network import build_edges, peel_network, vote_network
from wikivandal.pipeline.verdicts import decide_verdicts
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.tables.loaded import revisions

log = logging.getLogger(__name__)


def classify(workspace: Workspace) -> None:
    with workspace.database.transaction() as connection:
        if not connection.scalar(select(exists(revisions.select()))):
            raise WikivandalError("The database holds no revisions yet. Load some with: wikivandal ingest SOURCE")
    catch_up(workspace)
    draft = start_draft(workspace)
    for step in (build_edges, peel_network, vote_network, decide_verdicts):
        counts = step(workspace, draft)
        log.info(
            "%s: %s",
            step.__name__.replace("_", " "),
            ", ".join(f"{n:,} {what}" for what, n in counts.items()),
        )
    publish(workspace, draft)
