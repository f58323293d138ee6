"""Load dumps and block logs, several files at a time."""

import time
import uuid
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from distributed import get_worker

from wikivandal.errors import InputError
from wikivandal.pipeline.cluster import task_slots
from wikivandal.pipeline.loading import LoadResult, load_and_replay, write_batch
from wikivandal.pipeline.workspace import Workspace
from wikivandal.records import Revision, Site
from wikivandal.sources.block_table import read_block_table
from wikivandal.sources.dump import Dump
from wikivandal.sources.kinds import FileKind, file_kind
from wikivandal.sources.log_dump import read_log_dump
from wikivandal.store.accounts import store_log
from wikivandal.store.database import Database
from wikivandal.store.revision_batch import RevisionBatch
from wikivandal.store.site import register_site

_GROUP_BYTES = 8 << 20
_REPORT_SECONDS = 0.5


def load_files(workspace: Workspace, paths: Sequence[Path]) -> LoadResult:
    sizes = {path: path.stat().st_size for path in paths}
    client, topic = workspace.client, f"load-{uuid.uuid4()}"
    bytes_read: dict[str, int] = {}
    client.subscribe_topic(topic, lambda event: bytes_read.update([event[1]]))
    try:
        groups = _group_files(sizes, task_slots(client))
        return load_and_replay(
            workspace,
            (partial(_load_files, workspace.database, group, topic, workspace.settings.encoding) for group in groups),
            lambda bars: bars.show("Reading files", sum(list(bytes_read.values())), sum(sizes.values())),
        )
    finally:
        client.unsubscribe_topic(topic)


def _group_files(sizes: dict[Path, int], slots: int) -> Iterator[list[Path]]:
    """Large files first and alone; small ones together, so that they share transactions."""
    limit = min(_GROUP_BYTES, sum(sizes.values()) // (4 * slots))
    group: list[Path] = []
    group_size = 0
    for path in sorted(sizes, key=sizes.__getitem__, reverse=True):
        group.append(path)
        group_size += sizes[path]
        if group_size >= limit:
            yield group
            group, group_size = [], 0
    if group:
        yield group


class _Meter:
    """Tells the client how far a task has read."""

    def __init__(self, topic: str, name: str) -> None:
        self._topic, self._name = topic, name
        self._finished_bytes, self._sent_at = 0, 0.0

    def watch(self, dump: Dump, revisions: Iterator[Revision]) -> Iterator[Revision]:
        for revision in revisions:
            if time.monotonic() - self._sent_at > _REPORT_SECONDS:
                self.send(dump.bytes_read)
            yield revision

    def finish(self, dump: Dump) -> None:
        self._finished_bytes += dump.bytes_read

    def send(self, in_open_file: int = 0) -> None:
        self._sent_at = time.monotonic()
        get_worker().log_event(self._topic, (self._name, self._finished_bytes + in_open_file))


def _load_files(database: Database, paths: list[Path], topic: str, encoding: str | None) -> LoadResult:
    loader = _FileLoader(database, _Meter(topic, str(uuid.uuid4())), encoding)
    for path in paths:
        loader.load(path)
    return loader.finish()


class _FileLoader:
    """Small files share a batch, and so a transaction."""

    def __init__(self, database: Database, meter: _Meter, encoding: str | None) -> None:
        self._database, self._meter, self._encoding = database, meter, encoding
        self._result, self._batch = LoadResult(), RevisionBatch()
        self._accepted: Site | None = None

    def load(self, path: Path) -> None:
        try:
            kind = file_kind(path)
            if kind is FileKind.TABLE:
                self._result.log_entries += store_log(self._database, read_block_table(path, self._encoding))
                return
            with Dump(path) as dump:
                self._accept_site(dump)
                if kind is FileKind.LOG_DUMP:
                    self._result.log_entries += store_log(self._database, read_log_dump(path))
                else:
                    self._load_histories(dump)
                self._meter.finish(dump)
        except InputError as error:
            self._result.failures.append(str(error))

    def finish(self) -> LoadResult:
        self._write()
        self._meter.send()
        return self._result

    def _load_histories(self, dump: Dump) -> None:
        for page, revisions in dump.histories():
            self._batch.add(page, self._meter.watch(dump, revisions))
            if self._batch.is_full:
                self._write()

    def _write(self) -> None:
        self._result += write_batch(self._database, self._batch)
        self._batch = RevisionBatch()

    def _accept_site(self, dump: Dump) -> None:
        if dump.site == self._accepted:
            return
        try:
            with self._database.transaction() as connection:
                register_site(connection, dump.site)
        except InputError as error:
            raise InputError(f"{dump.path}: {error}") from error
        self._accepted = dump.site
