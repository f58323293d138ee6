"""Classify public wikis with starter models that never saw them. `make starters` leaves those in its WORK folder."""

import csv
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from scipy.stats import binomtest

from wikivandal.pipeline.load.ingest import ingest
from wikivandal.records import editor_named
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.access.read_only import read_only_query
from wikivandal.store.server.embedded import EmbeddedServer


class Bench:
    def __init__(self, home: Workspace, work: Path) -> None:
        self.home, self.work, self.folder = home, work, home.settings.home
        self._databases = 0

    def starters(self, wiki: str) -> Path | None:
        """The shipped ones, for a wiki that is not among their data."""
        if not (self.work / "left-out").is_dir():
            raise SystemExit(f"{self.work} holds no left-out models. Run: make starters WORK={self.work}")
        return folder if (folder := self.work / "left-out" / wiki).is_dir() else None

    def load(self, wiki: str, source: Path) -> Workspace:
        ingest(workspace := self.empty(wiki), [str(source)])
        return workspace

    def empty(self, wiki: str | None) -> Workspace:
        self._databases += 1
        server, name = EmbeddedServer(self.folder), f"wiki_{self._databases}"
        server.start()
        server.create_database(name)
        workspace = Workspace(
            Settings(home=self.folder, database_url=server.url(name), starter_models=wiki and self.starters(wiki))
        )
        workspace.client = self.home.client
        return workspace


@contextmanager
def bench(work: Path) -> Iterator[Bench]:
    with tempfile.TemporaryDirectory() as folder, Workspace(Settings(home=Path(folder))) as home:
        try:
            yield Bench(home, work)
        finally:
            EmbeddedServer(Path(folder)).stop()


def change(workspace: Workspace, **settings: object) -> None:
    workspace.settings = workspace.settings.model_copy(update=settings)


def rows(workspace: Workspace, query: str) -> list[tuple]:
    with read_only_query(workspace.database, query) as (_, found):
        return list(found)


def read_labels(path: Path) -> dict[str, str]:
    with path.open(encoding="utf-8") as file:
        return {editor_named(row["editor"]).name: row["label"] for row in csv.DictReader(file)}


def share(hits: list[bool]) -> str:
    """With its 95% Wilson interval."""
    if not hits:
        return "none"
    low, high = binomtest(sum(hits), len(hits)).proportion_ci(method="wilson")
    return f"{sum(hits)}/{len(hits)} = {sum(hits) / len(hits):.1%} ({low:.1%} to {high:.1%})"
