"""Peel a signed graph down to its reliable core (Spina and others, 2015, section II.C)."""

from dataclasses import dataclass

import numpy as np

from wikivandal.network.graph import Counts, Mask, SignedGraph


@dataclass(frozen=True, slots=True)
class Iteration:
    nodes: int
    edges: int
    mean_reputation: float


@dataclass(frozen=True, slots=True)
class Peeling:
    iterations: list[Iteration]
    best: int
    """The first iteration with the highest mean."""
    reliable: Mask
    reputation: Counts
    """In the whole graph."""

    @property
    def found_core(self) -> bool:
        """False when nothing beats the whole graph, or when even the best subgraph distrusts itself."""
        return self.best > 0 and self.iterations[self.best].mean_reputation > 0


def peel(graph: SignedGraph, epsilon: float) -> Peeling:
    members = reliable = np.ones(graph.node_count, np.bool_)
    whole_reputation = np.zeros(graph.node_count, np.int32)
    iterations: list[Iteration] = []
    best = 0
    while size := int(np.count_nonzero(members)):
        positive, negative = graph.count_signs(members, members)
        reputation = positive - negative
        mean = int(reputation.sum()) / size
        if not iterations:
            whole_reputation = reputation
        elif mean > iterations[best].mean_reputation:
            best, reliable = len(iterations), members
        iterations.append(Iteration(size, int(positive.sum() + negative.sum()), mean))
        # The paper's (1 + epsilon) * mean would lie below a negative mean.
        members = members & (reputation >= mean + epsilon * abs(mean))
        if np.count_nonzero(members) == size:
            break
    return Peeling(iterations, best, reliable, whole_reputation)
