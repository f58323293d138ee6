"""Spread a stream of named edges over the workers, a chunk at a time."""

from collections.abc import Iterable, Sequence
from itertools import chain, islice

import numpy as np
from distributed import Client, Future
from numpy.typing import NDArray

from wikivandal.network.graph import EdgePartition, SignedGraph

_CHUNK_EDGES = 1_000_000


def distribute_edges(
    client: Client, edges: Iterable[tuple[str, str, int]], partition_count: int, numbers: dict[str, int] | None = None
) -> SignedGraph:
    """Loops and zero signs are dropped. Repeats of a pair become one edge with the sign of their sum.

    `numbers` is filled with each name's node.
    """
    numbers = {} if numbers is None else numbers
    numbered = (
        (numbers.setdefault(source, len(numbers)), numbers.setdefault(target, len(numbers)), sign)
        for source, target, sign in edges
        if sign and source != target
    )
    pieces: list[Sequence[Future[NDArray[np.int32]]]] = []
    while len(chunk := np.fromiter(chain.from_iterable(islice(numbered, _CHUNK_EDGES)), np.int32).reshape(-1, 3)):
        homes = chunk[:, 1] % partition_count
        pieces.append(client.scatter([chunk[homes == index] for index in range(partition_count)], hash=False))
    partitions = [
        client.submit(_merge, list(own), slice(index, len(numbers), partition_count), pure=False)
        for index, own in enumerate(zip(*pieces, strict=True))
    ]
    return SignedGraph(client, len(numbers), partitions)


def _merge(pieces: list[NDArray[np.int32]], nodes: slice) -> EdgePartition:
    source, target, sign = np.concatenate(pieces).T
    pairs, pair_of_edge = np.unique(target.astype(np.int64) << 32 | source, return_inverse=True)
    sums = np.bincount(pair_of_edge, weights=sign, minlength=len(pairs))
    pairs, sums = pairs[sums != 0], sums[sums != 0]
    return EdgePartition(nodes, pairs.astype(np.int32), ((pairs >> 32) // nodes.step).astype(np.int32), sums < 0)
