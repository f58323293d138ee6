"""Peeling and voting on a generated graph of the paper's size. Prints the result, and then the seconds.

python -m benchmarks.large_graph dask|numpy
"""

import sys
import time

import numpy as np
from distributed import wait

from wikivandal.network.graph import EdgePartition, SignedGraph
from wikivandal.network.peeling import peel
from wikivandal.network.voting import vote
from wikivandal.runtime.cluster import open_cluster
from wikivandal.settings import Settings

NODES, EDGES, PARTS = 14_000_000, 100_000_000, 25


def generate(part: int) -> EdgePartition:
    """Degrees follow a power law, and 12% of the edges are negative, as in the paper."""
    random, size = np.random.default_rng(part), NODES // PARTS

    def heavy_tailed(count: int) -> np.ndarray:
        return (count * random.random(EDGES // PARTS) ** 4).astype(np.int32)

    return EdgePartition(
        slice(part, NODES, PARTS), heavy_tailed(NODES), heavy_tailed(size), random.random(EDGES // PARTS) < 0.12
    )


def on_dask() -> tuple[list[int], float]:
    from benchmarks.large_graph import generate as importable

    with open_cluster(Settings(workers=2)) as client:
        wait(partitions := client.map(importable, range(PARTS)))
        started, graph = time.perf_counter(), SignedGraph(client, NODES, partitions)
        sizes = vote(graph, peel(graph, 1).reliable, None).class_sizes()
        return [sizes[name] for name in ("reliable", "legitimate", "vandal")], time.perf_counter() - started


def in_numpy() -> tuple[list[int], float]:
    parts = [generate(part) for part in range(PARTS)]
    source = np.concatenate([part.source for part in parts])
    target = np.concatenate([part.target * PARTS + part.nodes.start for part in parts])
    sign = np.concatenate([1 - 2 * part.is_negative.astype(np.int8) for part in parts])
    del parts
    started = time.perf_counter()

    members = reliable = np.ones(NODES, bool)
    best, edges = -np.inf, (source, target, sign)
    while members.any():
        reputation = np.bincount(edges[1], edges[2], NODES)
        if (mean := reputation[members].mean()) > best:
            best, reliable = mean, members
        kept = members & (reputation >= mean + abs(mean))
        if kept.sum() == members.sum():
            break
        members, inside = kept, kept[edges[0]] & kept[edges[1]]
        edges = tuple(column[inside] for column in edges)

    judges, waiting, vandals = reliable, ~reliable, 0
    while judges.any():
        cast = judges[source] & waiting[target]
        sums = np.bincount(target[cast], sign[cast], NODES)
        waiting[target[cast]] = False
        judges, vandals = sums > 0, vandals + int((sums < 0).sum())
    judged = int((~waiting & ~reliable).sum())
    return [int(reliable.sum()), judged - vandals, vandals], time.perf_counter() - started


if __name__ == "__main__":
    print(*{"dask": on_dask, "numpy": in_numpy}[sys.argv[1]](), sep="\n")
