"""Peeling and voting on an edge list from a file. No database is involved."""

import logging
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

from wikivandal.errors import InputError
from wikivandal.network.partitioning import distribute_edges
from wikivandal.network.peeling import peel
from wikivandal.network.voting import NetworkClass, vote
from wikivandal.runtime.runner import task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.corpora.edge_list import read_edge_list

log = logging.getLogger(__name__)

_PARTITIONS_PER_SLOT = 4


def peel_edge_list(workspace: Workspace, path: Path) -> tuple[dict[str, Any], Iterator[tuple[str, str, int, int]]]:
    """The counts, and each node with its class and the votes for and against it."""
    settings, client = workspace.settings, workspace.client
    edges = read_edge_list(path, settings.encoding)
    numbers: dict[str, int] = {}
    graph = distribute_edges(client, edges, _PARTITIONS_PER_SLOT * task_slots(client), numbers)
    if not graph.node_count:
        raise InputError(f"{path}: there is no signed edge between two different nodes, so nothing to peel")
    peeling = peel(graph, settings.epsilon)
    if not peeling.found_core:
        log.warning("The graph is too small or too even to peel: no part of it stands out as a reliable core.")
    votes = vote(graph, peeling.reliable, settings.rounds or 1)
    nodes = (
        (
            name,
            NetworkClass(votes.classes[node]).name.lower(),
            int(votes.votes_for[node]),
            int(votes.votes_against[node]),
        )
        for name, node in numbers.items()
    )
    return {"iterations": [asdict(each) for each in peeling.iterations], **votes.class_sizes()}, nodes
