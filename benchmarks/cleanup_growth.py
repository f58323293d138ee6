"""Processor seconds of a clean-up, PostgreSQL's included, as a made-up wiki gains spam accounts with a page each.

python -m benchmarks.cleanup_growth WORK [ACCOUNTS...]

WORK keeps the classified wikis, so that another checkout can be measured on the same ones.
"""

import sys
import time
from pathlib import Path

import psutil

from tests.spammed_wiki import BIOGRAPHY, Wiki
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer
from wikivandal.web.cleanup_files import write_cleanup

_REPEATS = 3


def _processor_seconds(home: Path) -> float:
    """A backend's time counts for the server once the backend has ended, which takes a moment."""
    time.sleep(0.5)
    server = psutil.Process(int(next(home.rglob("postmaster.pid")).read_text().split()[0]))
    return time.process_time() + sum(sum(each.cpu_times()[:4]) for each in [server, *server.children()])


def _measure(home: Path, accounts: int) -> None:
    with Workspace(Settings(home=home, workers=1, local_training=False)) as workspace:
        if not (lists := home / "lists").exists():
            wiki = Wiki()
            for number in range(accounts):
                wiki.save(name := f"TracyJhw{number}", f"Offer {number}", BIOGRAPHY.format(name, f"spins{number}.com"))
            home.mkdir(parents=True, exist_ok=True)
            wiki.classified(workspace)
        plan, costs = write_cleanup(workspace, lists, only_confirmed=False), []
        for _ in range(_REPEATS):
            before = _processor_seconds(home)
            write_cleanup(workspace, lists, only_confirmed=False)
            costs.append(_processor_seconds(home) - before)
    print(f"{accounts:,} accounts, {len(plan.deletions):,} pages to delete: {min(costs):.2f} s", flush=True)


def main(work: str, *sizes: str) -> None:
    for accounts in map(int, sizes or ("1000", "10000")):
        home = Path(work).absolute() / str(accounts)
        try:
            _measure(home, accounts)
        finally:
            EmbeddedServer(home).stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
