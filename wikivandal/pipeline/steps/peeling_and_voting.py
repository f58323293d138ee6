"""The steps that peel the stored network and vote on it."""

import logging
from dataclasses import astuple

import numpy as np
from sqlalchemy import delete

from wikivandal.network.peeling import peel
from wikivandal.network.voting import NetworkClass, vote
from wikivandal.pipeline.steps.drafts import analyze, draft_settings
from wikivandal.pipeline.steps.stored_graph import Ids, load_graph
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import copy_out_binary, copy_rows
from wikivandal.store.schema.tables import classification as tables

log = logging.getLogger(__name__)

_RELIABLE_QUERY = "SELECT editor_id FROM store.reputations WHERE classification_id = %(id)s AND is_reliable"
_SUSPECT_QUERY = "SELECT editor_id FROM store.suspects WHERE classification_id = %(id)s"
_ID_ROW = np.dtype({"names": ["id"], "formats": [">i8"], "offsets": [6]})


def peel_network(workspace: Workspace, draft: int) -> dict[str, int]:
    settings = draft_settings(workspace, draft)
    stored = load_graph(workspace, draft)
    peeling = peel(stored.graph, settings.epsilon)
    reliable = peeling.reliable
    if not peeling.found_core:
        # The best subgraph would be everyone, vandals included.
        reliable = peeling.reputation > 0
        log.warning(
            "Too few editors have worked on each other's pages to find a reliable core, so the %d with a "
            "positive reputation take its place. Spam is found all the same; more history helps to find vandals.",
            reliable.sum(),
        )
    reliable = reliable & ~np.isin(stored.editor_ids, _editor_ids(workspace, _SUSPECT_QUERY, draft))
    stored.replace_rows(tables.reputations, reputation=peeling.reputation, is_reliable=reliable)
    iterations = tables.peeling_iterations
    with workspace.database.transaction() as connection:
        connection.execute(delete(iterations).where(iterations.c.classification_id == draft))
        rows = (
            (draft, number, *astuple(each), peeling.found_core and number == peeling.best)
            for number, each in enumerate(peeling.iterations)
        )
        copy_rows(connection, iterations, rows)
    return {"iterations": len(peeling.iterations), "reliable": int(reliable.sum())}


def vote_network(workspace: Workspace, draft: int) -> dict[str, int]:
    settings = draft_settings(workspace, draft)
    stored = load_graph(workspace, draft)
    reliable_ids = _editor_ids(workspace, _RELIABLE_QUERY, draft)
    rounds = settings.rounds or (1 if settings.rules == "paper" else None)
    votes = vote(stored.graph, np.isin(stored.editor_ids, reliable_ids), rounds)
    stored.replace_rows(
        tables.network_votes,
        network_class=np.array([each.name.lower() for each in NetworkClass], dtype=object)[votes.classes],
        round=votes.round,
        votes_for=votes.votes_for,
        votes_against=votes.votes_against,
    )
    with workspace.database.transaction() as connection:
        analyze(connection, tables.reputations, tables.network_votes)
    sizes = votes.class_sizes()
    return {name: sizes[name] for name in ("legitimate", "vandal")}


def _editor_ids(workspace: Workspace, query: str, draft: int) -> Ids:
    with workspace.database.transaction() as connection:
        return np.frombuffer(copy_out_binary(connection, query, {"id": draft}), _ID_ROW)["id"].astype(np.int64)
