"""The reliable set judges its neighbours; those whom it approves judge theirs."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from wikivandal.network.graph import Counts, Mask, SignedGraph


class NetworkClass(IntEnum):
    RELIABLE = 0
    LEGITIMATE = 1
    VANDAL = 2
    UNCLASSIFIED = 3


@dataclass(frozen=True, slots=True)
class Votes:
    classes: NDArray[np.int8]
    round: Counts
    """The round that reached the node; 0 for the reliable and the unclassified."""
    votes_for: Counts
    votes_against: Counts

    def class_sizes(self) -> dict[str, int]:
        sizes = np.bincount(self.classes, minlength=len(NetworkClass))
        return {each.name.lower(): int(sizes[each]) for each in NetworkClass}


def vote(graph: SignedGraph, reliable: Mask, max_rounds: int | None) -> Votes:
    """A tie is legitimate, but only a positive sum makes a judge."""
    rounds, votes_for, votes_against = np.zeros((3, graph.node_count), np.int32)
    judges, waiting = reliable, ~reliable
    number = 0
    while judges.any() and number != max_rounds:
        number += 1
        positive, negative = graph.count_signs(judges, waiting)
        reached = (positive | negative) > 0
        rounds[reached] = number
        votes_for += positive
        votes_against += negative
        judges, waiting = positive > negative, waiting & ~reached

    classes = np.full(graph.node_count, NetworkClass.LEGITIMATE, np.int8)
    classes[votes_against > votes_for] = NetworkClass.VANDAL
    classes[waiting] = NetworkClass.UNCLASSIFIED
    classes[reliable] = NetworkClass.RELIABLE
    return Votes(classes, rounds, votes_for, votes_against)
