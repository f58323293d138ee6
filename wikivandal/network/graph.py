"""A signed graph that lives in partitions on Dask workers. Only per-node sums come back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from distributed import Future

Mask = NDArray[np.bool_]
Counts = NDArray[np.int32]
Value = TypeVar("Value")


class Tasks(Protocol):
    """Dask's client, or a stand-in for a small graph."""

    @property
    def submit(self) -> Callable[..., Any]: ...

    @property
    def map(self) -> Callable[..., Any]: ...

    @property
    def gather(self) -> Callable[..., Any]: ...


@dataclass(frozen=True, slots=True)
class EdgePartition:
    """Every edge that points at one slice of the nodes, at nine bytes an edge."""

    nodes: slice
    source: NDArray[np.int32]
    target: NDArray[np.int32]
    """An index into `nodes`, not into the whole graph."""
    is_negative: Mask

    def __sizeof__(self) -> int:
        # Dask asks, to know when a worker is full.
        return self.source.nbytes + self.target.nbytes + self.is_negative.nbytes


@dataclass(frozen=True, slots=True)
class SignedGraph:
    client: Tasks
    node_count: int
    partitions: Sequence["Future[EdgePartition]"]

    def count_signs(self, sources: Mask, targets: Mask) -> tuple[Counts, Counts]:
        """For each node, the positive and the negative edges that it gets from `sources`; 0 outside `targets`."""
        masks = recomputable(self.client, np.packbits([sources, targets], axis=1))
        futures = self.client.map(_count_signs, self.partitions, masks=masks, pure=False)
        counts = np.zeros((2, self.node_count), np.int32)
        for nodes, reached, found in self.client.gather(futures):
            counts[:, nodes][:, reached] = found
        return counts[0], counts[1]


def recomputable(client: Tasks, value: Value) -> "Future[Value]":
    """Unlike scattered data, the result of a task outlives the worker that holds it: Dask runs the task again."""
    future: Future[Value] = client.submit(partial(_itself, value), pure=False)
    return future


def _itself(value: Value) -> Value:
    return value


def _count_signs(partition: EdgePartition, masks: NDArray[np.uint8]) -> tuple[slice, Counts, Counts]:
    sources, targets = np.unpackbits(masks, axis=1).view(np.bool_)
    wanted = targets[partition.nodes]
    edges = np.flatnonzero(sources[partition.source])
    slots = 2 * partition.target[edges].astype(np.int64) + partition.is_negative[edges]
    counts = np.bincount(slots, minlength=2 * len(wanted)).astype(np.int32).reshape(-1, 2).T
    reached = np.flatnonzero(wanted & ((counts[0] | counts[1]) > 0)).astype(np.int32)
    return partition.nodes, reached, counts[:, reached]
