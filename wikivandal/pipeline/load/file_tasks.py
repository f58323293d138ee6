"""Load dumps and block logs, several files at a time."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from wikivandal.pipeline.load.dispatch import LoadResult, load_and_replay
from wikivandal.pipeline.load.file_loader import File, FileLoader, Job
from wikivandal.runtime.runner import InProcess, task_slots
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.files.compression import STANDARD_INPUT

_GROUP_BYTES = 8 << 20
# Packed, this is a few thousand revisions.
_LITTLE_BYTES = 1_500_000
_MAY_NEED_WORKERS_FROM = 1_000_000


def load_files(workspace: Workspace, files: Sequence[File]) -> LoadResult:
    settings = workspace.settings
    job = Job(workspace.database, workspace.profiles, settings.encoding, settings.same_wiki, settings.trust_hidden)
    on_disk = [file for file in files if not is_pipe(file.path)]
    result = _load_on_workers(workspace, job, on_disk)
    # What proves a file to be of this wiki may have been in another that was read beside it.
    if result.unproven and result.revisions_new:
        again, result.unproven = dict(result.unproven), []
        result += _load_on_workers(workspace, job, [file for file in on_disk if file.path in again])
    if pipes := [file for file in files if is_pipe(file.path)]:
        # Only this process can read them.
        result += FileLoader(job).load(pipes)
    result.failures = list(dict.fromkeys([*result.failures, *(message for _, message in result.unproven)]))
    return result


def is_pipe(path: str) -> bool:
    return path == STANDARD_INPUT or path.startswith(("/dev/stdin", "/dev/fd/", "/proc/self/")) or Path(path).is_fifo()


def _load_on_workers(workspace: Workspace, job: Job, files: Sequence[File]) -> LoadResult:
    sizes = {file: Path(file.path).stat().st_size for file in files}
    client, topic = workspace.runner(sum(sizes.values()) <= _LITTLE_BYTES), f"load-{uuid.uuid4()}"
    if isinstance(client, InProcess):
        if sum(sizes.values()) >= _MAY_NEED_WORKERS_FROM:
            workspace.warm_up_workers()
        groups = _group_files(sizes, slots=1)
        tasks = (partial(FileLoader(job._replace(replays=True)).load, group) for group in groups)
        return load_and_replay(workspace, tasks, runner=client)
    bytes_read: dict[str, int] = {}
    client.subscribe_topic(topic, lambda event: bytes_read.update([event[1]]))
    slots, total = task_slots(client), sum(sizes.values())

    def task(group: list[File]) -> Callable[[], LoadResult]:
        # Replaying new pages at once is cheaper, but a large file leaves that to workers that would be idle.
        is_small = slots == 1 or sum(map(sizes.__getitem__, group)) <= total / (2 * slots)
        return partial(_load_group, job._replace(replays=is_small), group, topic)

    try:
        return load_and_replay(
            workspace,
            map(task, _group_files(sizes, slots)),
            lambda bars: bars.show("Reading files", sum(list(bytes_read.values())), total),
            runner=client,
        )
    finally:
        client.unsubscribe_topic(topic)


def _group_files(sizes: dict[File, int], slots: int) -> Iterator[list[File]]:
    """Large files first and alone; small ones together, in groups that shrink so that the workers end together."""
    remaining = sum(sizes.values())
    smallest = remaining // (24 * slots)
    group: list[File] = []
    group_size = 0
    for path in sorted(sizes, key=sizes.__getitem__, reverse=True):
        group.append(path)
        group_size += sizes[path]
        if group_size >= min(_GROUP_BYTES, max(smallest, remaining // (4 * slots))):
            yield group
            group, group_size, remaining = [], 0, remaining - group_size
    if group:
        yield group


def _load_group(job: Job, files: list[File], topic: str) -> LoadResult:
    from distributed import get_worker

    name = str(uuid.uuid4())
    return FileLoader(job, lambda bytes_read: get_worker().log_event(topic, (name, bytes_read))).load(files)
