"""The training wikis, each in a database of its own, as they are and as they might have been found."""

import hashlib
import lzma
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from enum import StrEnum
from functools import cache
from pathlib import Path

from wikivandal.experiments.starters.invented import Inventor
from wikivandal.pipeline.load.catch_up import catch_up
from wikivandal.pipeline.load.dispatch import write_batches
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.printable import csv_line
from wikivandal.records import EditorKind, Page, Revision, editor_named
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.sources.dumps.history_dump import Dump
from wikivandal.sources.files.tabular import read_table
from wikivandal.store.server.embedded import EmbeddedServer
from wikivandal.store.wiki.revision_batch import RevisionBatch
from wikivandal.store.wiki.site import register_site

_FROM_MARKDOWN = ("freeradius", "gowiki")
SMALL_WIKIS = (
    *("noiopen", "adventurephp", "openezx", "supertux", "openmoko", "postmarketos", "raumzeitlabor"),
    *_FROM_MARKDOWN,
)
HISTORIES = ("enwiki", "sailormoon", "acewiki", "kwwiki", "kswiki", "papwiki", "ganwiki")
WIKIS = (*SMALL_WIKIS, *HISTORIES)

History = list[Revision]


class Variant(StrEnum):
    WHOLE = "whole"
    CURRENT = "current"
    """One revision a page: the last of its first run of edits by an offender, or else its last."""
    INVENTED = "invented"
    """The whole history, and then invented edits."""


@dataclass
class Wikis:
    data: Path
    home: Workspace
    """Its folder takes the databases and the left-out models, and its cluster serves all."""

    def left_out(self, name: str) -> Path:
        """The folder of the starters that have not seen this wiki."""
        folder = self.home.settings.home / "left-out" / name
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def labels(self, name: str, variant: Variant = Variant.WHOLE) -> Mapping[str, str]:
        if variant is Variant.INVENTED:
            return _read_labels(self.home.settings.home / f"{name}-invented.csv")
        return _read_labels(self.data / "small-wikis" / "labels" / f"{name}.csv")

    def open(self, name: str, variant: Variant = Variant.WHOLE, **settings: object) -> Workspace:
        """Loads it the first time."""
        server, database = EmbeddedServer(self.home.settings.home), f"{name}_{variant}"
        server.start()
        server.create_database(database)
        given = {"starter_models": self.left_out(name), "local_training": False, **settings}
        workspace = Workspace(
            Settings.model_validate({"home": self.home.settings.home, "database_url": server.url(database), **given})
        )
        workspace.client = self.home.client
        if not (done := self.home.settings.home / f"{database}.loaded").exists():
            self._load(workspace, name, variant)
            done.touch()
        return workspace

    def _load(self, workspace: Workspace, name: str, variant: Variant) -> None:
        path = dump_of(self.data, name, self.home.settings.home)
        if variant is Variant.WHOLE:
            ingest(workspace, [str(path)])
            return
        with Dump(path) as dump, workspace.database.transaction() as connection:
            register_site(connection, dump.site)
            histories = [list(revisions) for _, revisions in dump.histories()]
        if variant is Variant.INVENTED:
            histories += self._invent(name, histories)
        else:
            histories = [list(_until_offence(history, self.labels(name)))[-1:] for history in histories]
        batch = RevisionBatch()
        for history in histories:
            batch.add(history[0].page, history)
        write_batches(workspace.database, [batch])
        catch_up(workspace)

    def _invent(self, name: str, histories: Sequence[History]) -> list[History]:
        latest = [max(history, key=lambda each: (each.saved_at, each.id)) for history in histories]
        names = sorted(each for each in self.labels(name) if editor_named(each).kind is EditorKind.ACCOUNT)
        honest = [each for each in names if self.labels(name)[each] == "honest"]
        saved_at = max(each.saved_at for each in latest)
        last_id = max(max(each.id, each.page.id) for history in histories for each in history)
        added, labels = [], [csv_line(["editor", "label"])]
        for number, each in enumerate(Inventor(name, latest, honest, names).invent(), 1):
            editor, text, rev_id = editor_named(each.editor), each.text.encode(), last_id + number
            page = each.base.page if each.base else Page(rev_id, each.namespace, f"User:{editor.name}")
            head = (page, rev_id, each.base and each.base.id, saved_at + timedelta(hours=number), editor, each.comment)
            added.append([Revision(*head, text, hashlib.sha1(text).digest(), len(text))])
            labels.append(csv_line([editor.name, "spammer" if each.is_spam else "honest"]))
        (self.home.settings.home / f"{name}-invented.csv").write_text("".join(labels), encoding="utf-8")
        return added


def dump_of(data: Path, name: str, scratch: Path) -> Path:
    """Two dumps number the pages that were made again after a deletion, which would give junk away."""
    if name not in SMALL_WIKIS:
        return data / "histories" / name
    path = data / "small-wikis" / f"{name}.xml.xz"
    if name not in _FROM_MARKDOWN:
        return path
    plain = re.sub(rb" \(\d+\)</title>", b"</title>", lzma.decompress(path.read_bytes()))
    (copy := scratch / path.name).write_bytes(lzma.compress(plain, preset=0))
    return copy


@cache
def _read_labels(path: Path) -> dict[str, str]:
    rows = (row for _, row in read_table(path, {"editor": [], "label": []}))
    return {editor_named(row["editor"]).name: row["label"] for row in rows}


def _until_offence(history: History, labels: Mapping[str, str]) -> Iterator[Revision]:
    offender = None
    for revision in history:
        if offender and revision.editor != offender:
            return
        if revision.editor and labels.get(revision.editor.name) in ("spammer", "vandal"):
            offender = revision.editor
        yield revision
