"""Bring a classification's signed edges from PostgreSQL straight to the workers."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Table, delete

from wikivandal.network.graph import EdgePartition, SignedGraph, recomputable
from wikivandal.runtime.runner import task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import copy_out_binary, copy_rows
from wikivandal.store.access.database import Database
from wikivandal.store.schema.tables import metadata

Ids = NDArray[np.int64]

_PARTITION_EDGES = 4_000_000
_FEW_EDGES = 1_000_000
_WRITE_ROWS = 250_000
_EDGE_ESTIMATE = "SELECT reltuples::bigint FROM pg_class WHERE oid = 'store.edges'::regclass"
_EDGE_QUERY = """
SELECT source_id, target_id, sign < 0 FROM store.signed_edges
WHERE classification_id = %(id)s AND target_id BETWEEN %(low)s AND %(high)s
"""
# In binary COPY a row starts with its number of fields, and a field with its length.
_EDGE_ROW = np.dtype(
    {"names": ["source", "target", "is_negative"], "formats": [">i8", ">i8", "?"], "offsets": [6, 18, 30]}
)


@dataclass(frozen=True)
class StoredGraph:
    database: Database
    classification_id: int
    editor_ids: Ids
    """Sorted; a node's number is its place here."""
    graph: SignedGraph

    def replace_rows(self, table: Table, **columns: NDArray[Any]) -> None:
        """Write one row a node. The rows belong to a draft, so nobody reads them half-written."""
        with self.database.transaction() as connection:
            connection.execute(delete(table).where(table.c.classification_id == self.classification_id))
        client = self.graph.client
        columns["editor_id"] = self.editor_ids
        writes = []
        for start in range(0, len(self.editor_ids), _WRITE_ROWS):
            chunk = {column.name: columns[column.name][start : start + _WRITE_ROWS] for column in list(table.c)[1:]}
            write = partial(_write, self.database, table.name, self.classification_id, chunk)
            writes.append(client.submit(write, pure=False))
        client.gather(writes)


def load_graph(workspace: Workspace, classification_id: int) -> StoredGraph:
    database = workspace.database
    with database.transaction() as connection:
        edge_count = connection.exec_driver_sql(_EDGE_ESTIMATE).scalar_one()
    client = workspace.runner(edge_count <= _FEW_EDGES)
    ranges = list(_id_ranges(max(task_slots(client), edge_count // _PARTITION_EDGES)))
    raw = [client.submit(_read_edges, database, classification_id, *each, pure=False) for each in ranges]
    editor_ids: Ids = np.empty(0, np.int64)
    for found in client.map(_editors_in, raw):
        editor_ids = _distinct(editor_ids, found.result())
    shared_ids = recomputable(client, editor_ids)
    partitions = [client.submit(_compact, edges, shared_ids, *each) for edges, each in zip(raw, ranges, strict=True)]
    return StoredGraph(database, classification_id, editor_ids, SignedGraph(client, len(editor_ids), partitions))


def _id_ranges(count: int) -> Iterator[tuple[int, int]]:
    """Editor ids are hashes, so equal ranges hold about as many editors each."""
    bounds = [(index << 64) // count - (1 << 63) for index in range(count + 1)]
    return ((low, high - 1) for low, high in pairwise(bounds))


def _read_edges(database: Database, classification_id: int, low: int, high: int) -> tuple[Ids, Ids, NDArray[Any]]:
    with database.transaction() as connection:
        data = copy_out_binary(connection, _EDGE_QUERY, {"id": classification_id, "low": low, "high": high})
    rows = np.frombuffer(data, _EDGE_ROW)
    return rows["source"].astype(np.int64), rows["target"].astype(np.int64), rows["is_negative"].copy()


def _editors_in(edges: tuple[Ids, Ids, NDArray[Any]]) -> Ids:
    return _distinct(*edges[:2])


def _distinct(*parts: Ids) -> Ids:
    # Several times faster than np.unique, which hashes before it sorts.
    ids = np.sort(np.concatenate(parts))
    return np.concatenate([ids[:1], ids[1:][ids[1:] != ids[:-1]]])


def _compact(edges: tuple[Ids, Ids, NDArray[Any]], editor_ids: Ids, low: int, high: int) -> EdgePartition:
    source, target, is_negative = edges
    nodes = slice(int(editor_ids.searchsorted(low)), int(editor_ids.searchsorted(high, side="right")))
    # Look-ups in sorted order stay in the processor's cache, here and in every pass over the partition.
    order = np.argsort(source)
    return EdgePartition(
        nodes,
        editor_ids.searchsorted(source[order]).astype(np.int32),
        editor_ids[nodes].searchsorted(target).astype(np.int32)[order],
        is_negative[order],
    )


def _write(database: Database, table_name: str, classification_id: int, columns: dict[str, NDArray[Any]]) -> None:
    table = metadata.tables[f"store.{table_name}"]
    with database.transaction() as connection:
        # A task that Dask runs twice, after losing a worker, finds its first rows.
        own = table.c.editor_id.between(*columns["editor_id"][[0, -1]].tolist())
        connection.execute(delete(table).where(table.c.classification_id == classification_id, own))
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        copy_rows(connection, table, ((classification_id, *row) for row in rows))
