"""Load dumps and block logs, several files at a time."""

import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from distributed import get_worker

from wikivandal.errors import InputError
from wikivandal.pipeline.load.dispatch import LoadResult, load_and_replay, write_batches
from wikivandal.pipeline.load.replay import replay_new_pages, wiki_customs
from wikivandal.profiles import Profiles
from wikivandal.records import Revision, Site
from wikivandal.runtime.cluster import task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.dumps.history_dump import Dump
from wikivandal.sources.dumps.log_dump import read_log_dump
from wikivandal.sources.files.kinds import FileKind, file_kind
from wikivandal.sources.lists.block_table import read_block_table
from wikivandal.store.accounts import store_log
from wikivandal.store.database import Database
from wikivandal.store.profile_digests import record_first
from wikivandal.store.revision_batch import PackedHistory, RevisionBatch
from wikivandal.store.site import register_site

_GROUP_BYTES = 8 << 20
_REPORT_SECONDS = 0.5


class _Job(NamedTuple):
    database: Database
    profiles: Profiles
    encoding: str | None
    replays: bool


def load_files(workspace: Workspace, paths: Sequence[Path]) -> LoadResult:
    sizes = {path: path.stat().st_size for path in paths}
    client, topic = workspace.client, f"load-{uuid.uuid4()}"
    bytes_read: dict[str, int] = {}
    client.subscribe_topic(topic, lambda event: bytes_read.update([event[1]]))
    slots, total = task_slots(client), sum(sizes.values())

    def task(group: list[Path]) -> Callable[[], LoadResult]:
        # Replaying new pages at once is cheaper, but a large file leaves that to workers that would be idle.
        is_small = slots == 1 or sum(map(sizes.__getitem__, group)) <= total / (2 * slots)
        job = _Job(workspace.database, workspace.profiles, workspace.settings.encoding, is_small)
        return partial(_load_files, job, group, topic)

    try:
        return load_and_replay(
            workspace,
            map(task, _group_files(sizes, slots)),
            lambda bars: bars.show("Reading files", sum(list(bytes_read.values())), total),
        )
    finally:
        client.unsubscribe_topic(topic)


def _group_files(sizes: dict[Path, int], slots: int) -> Iterator[list[Path]]:
    """Large files first and alone; small ones together, in groups that shrink so that the workers end together."""
    remaining = sum(sizes.values())
    smallest = remaining // (24 * slots)
    group: list[Path] = []
    group_size = 0
    for path in sorted(sizes, key=sizes.__getitem__, reverse=True):
        group.append(path)
        group_size += sizes[path]
        if group_size >= min(_GROUP_BYTES, max(smallest, remaining // (4 * slots))):
            yield group
            group, group_size, remaining = [], 0, remaining - group_size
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


def _load_files(job: _Job, paths: list[Path], topic: str) -> LoadResult:
    loader = _FileLoader(job, _Meter(topic, str(uuid.uuid4())))
    for path in paths:
        loader.load(path)
    return loader.finish()


class _FileLoader:
    """Small files share a batch, and so a transaction."""

    def __init__(self, job: _Job, meter: _Meter) -> None:
        self._database, self._profiles, self._encoding, self._meter = job.database, job.profiles, job.encoding, meter
        self._replay = partial(replay_new_pages, job.profiles) if job.replays else None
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
            watched = self._meter.watch(dump, revisions)
            history = self._batch.pack(page, watched)
            if following := next(watched, None):
                self._result += write_batches(self._database, _in_parts(history, chain([following], watched)))
                continue
            self._batch.append(history)
            if self._batch.is_full:
                self._write()

    def _write(self) -> None:
        if self._batch.histories:
            self._result += write_batches(self._database, [self._batch], self._replay)
            self._batch = RevisionBatch()

    def _accept_site(self, dump: Dump) -> None:
        if dump.site == self._accepted:
            return
        try:
            with self._database.transaction() as connection:
                register_site(connection, dump.site)
                # A later file may bring more names of namespaces, and so more signatures.
                record_first(connection, "community", wiki_customs(connection, self._profiles).digest)
        except InputError as error:
            raise InputError(f"{dump.path}: {error}") from error
        self._accepted = dump.site


def _in_parts(start: PackedHistory, rest: Iterator[Revision]) -> Iterator[RevisionBatch]:
    """A long page is written as it is read, in one transaction, which a fault in the file rolls back."""
    part = start
    while part.rows:
        batch = RevisionBatch()
        batch.append(part)
        yield batch
        part = batch.pack(part.page, rest)
