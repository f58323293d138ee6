"""Time whole commands, on databases of their own, and print each beside its peer."""

import itertools
import os
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import NamedTuple

import psutil

from wikivandal.store.access.database import Database
from wikivandal.store.schema.upgrade import upgrade
from wikivandal.store.server.embedded import EmbeddedServer

_SAMPLE_SECONDS = 0.5


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    """Resident memory of the command and its workers together, without PostgreSQL. Shared pages count repeatedly."""
    worker_mb: float
    """That of the largest child process."""
    output: str = ""


def measure(*arguments: object, database: Database | None = None, checkout: Path | None = None) -> Cost:
    """Runs Python with these arguments, on this code or that of another checkout."""
    variables = {name: value for name, value in os.environ.items() if not name.startswith("WIKIVANDAL_")}
    # An installed package has its bytecode.
    variables.pop("PYTHONDONTWRITEBYTECODE", None)
    variables |= {"WIKIVANDAL_DATABASE_URL": database.url} if database else {}
    variables |= {"PYTHONPATH": str(checkout)} if checkout else {}
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        line = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(line, env=variables, cwd=checkout, stdout=output, stderr=output)
        watcher = _MemoryWatcher(process.pid)
        process.wait()
        seconds = time.perf_counter() - started
        output.seek(0)
        printed = output.read()
    if process.returncode:
        raise RuntimeError(printed)
    return Cost(seconds, *watcher.stop(), printed)


def command(database: Database | None, *arguments: object) -> Cost:
    return measure("-m", "wikivandal", *arguments, database=database)


class _MemoryWatcher(threading.Thread):
    def __init__(self, pid: int) -> None:
        super().__init__()
        self._process, self._done = psutil.Process(pid), threading.Event()
        self._total = self._child = 0
        self.start()

    def run(self) -> None:
        while not self._done.wait(_SAMPLE_SECONDS):
            # A process may end between being listed and being asked.
            with suppress(psutil.NoSuchProcess):
                children = [child.memory_info().rss for child in self._process.children(recursive=True)]
                self._total = max(self._total, self._process.memory_info().rss + sum(children))
                self._child = max([self._child, *children])

    def stop(self) -> tuple[float, float]:
        self._done.set()
        self.join()
        return self._total / 1e6, self._child / 1e6


@dataclass
class Bench:
    data: Path
    folder: Path
    repeats: int
    server: EmbeddedServer
    _numbers: Iterator[int] = field(default_factory=itertools.count)

    def new_database(self) -> Database:
        """Empty, at the current schema, on a server that is running."""
        upgrade(database := self.bare_database())
        return database

    def bare_database(self) -> Database:
        self.server.create_database(name := f"bench_{next(self._numbers)}")
        return Database(self.server.url(name))

    def ingest(self, source: Path, *flags: object) -> Cost:
        return command(self.new_database(), "ingest", source, *flags)

    def medians(self, *runs: Callable[[], Cost]) -> list[Cost]:
        return [Cost(*(median(cost[part] for cost in costs) for part in range(3))) for costs in self._in_turns(runs)]

    def fastest(self, *runs: Callable[[], Cost]) -> list[Cost]:
        return list(map(min, self._in_turns(runs)))

    def _in_turns(self, runs: Sequence[Callable[[], Cost]]) -> Iterator[tuple[Cost, ...]]:
        """So that a slow spell of the machine falls on all."""
        return zip(*([run() for run in runs] for _ in range(self.repeats)), strict=True)


@contextmanager
def open_bench(data: Path, repeats: int) -> Iterator[Bench]:
    with tempfile.TemporaryDirectory() as folder:
        server = EmbeddedServer(Path(folder))
        server.start()
        try:
            yield Bench(data, Path(folder), repeats, server)
        finally:
            server.stop()


def show(work: str, cost: Cost, beside: str = "", peer: Cost | None = None) -> None:
    line = f"{work}: {cost.seconds:.2f} s"
    line += f", {cost.peak_mb:,.0f} MB (largest worker {cost.worker_mb:,.0f})" if cost.peak_mb else ""
    if peer:
        line += f" | {beside}: {peer.seconds:.2f} s" + (f", {peer.peak_mb:,.0f} MB" if peer.peak_mb else "")
        line += f" | ratio {cost.seconds / peer.seconds:.3f}"
    print(line, flush=True)
