"""Progress on standard error: bars on a terminal, and an occasional line in a log."""

import logging
import time
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn, TimeElapsedColumn

log = logging.getLogger(__name__)

_LOG_EVERY_SECONDS = 30


class ProgressBars:
    def __init__(self) -> None:
        console = Console(stderr=True)
        self._bars = Progress(
            TextColumn("{task.description}"),
            BarColumn(),
            TaskProgressColumn(),
            TimeElapsedColumn(),
            console=console,
            transient=True,
            redirect_stdout=False,
            disable=not console.is_terminal,
        )
        self._ids: dict[str, TaskID] = {}
        self._logged_at = time.monotonic()

    def __enter__(self) -> Self:
        self._bars.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._bars.stop()

    def show(self, label: str, done: int, total: int) -> None:
        if label not in self._ids:
            self._ids[label] = self._bars.add_task(label)
        self._bars.update(self._ids[label], completed=done, total=max(total, done, 1))
        if self._bars.disable and time.monotonic() - self._logged_at > _LOG_EVERY_SECONDS:
            self._logged_at = time.monotonic()
            log.info("%s", ", ".join(f"{bar.description}: {bar.percentage:.0f}%" for bar in self._bars.tasks))
