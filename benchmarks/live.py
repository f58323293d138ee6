"""The follower: how long from saving an edit to its score, whether one core keeps up, and whether a night agrees.

python -m benchmarks.live latency
python -m benchmarks.live throughput DATA [SECONDS]
python -m benchmarks.live agreement DUMP
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import psutil

from benchmarks.left_out import rows
from tests.mediawiki import MediaWiki, wait_until
from tests.stand_in import stand_in
from wikivandal.cli.output import Format, print_rows
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.cleanup import plan_cleanup
from wikivandal.pipeline.live.scorer import LiveScorer
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import Revision
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.sources.dumps.history_dump import Dump
from wikivandal.store.server.embedded import EmbeddedServer

EDITS_A_SECOND = 20
LONG_PAGE_SHARE = 0.1


@contextmanager
def following(url: str) -> Iterator[tuple[Workspace, psutil.Process]]:
    """With default settings, and held to one core together with its database."""
    with tempfile.TemporaryDirectory() as home:
        workspace, cores = Workspace(Settings(home=Path(home))), os.sched_getaffinity(0)
        os.sched_setaffinity(0, {max(cores)})
        workspace.database  # noqa: B018
        follower = subprocess.Popen([sys.executable, "-m", "wikivandal", "follow", url, "--home", home])
        os.sched_setaffinity(0, cores)
        try:
            wait_until(lambda: rows(workspace, "SELECT 1 FROM followers"), "the follower to start")
            yield workspace, psutil.Process(follower.pid)
        finally:
            follower.kill()
            EmbeddedServer(Path(home)).stop()


def latency(edits: str = "100") -> None:
    chance, seconds = random.Random(0), []
    with (
        tempfile.TemporaryDirectory() as folder,
        MediaWiki(Path(folder)).serving() as wiki,
        following(wiki.url) as (workspace, _),
    ):
        for number in range(int(edits)):
            time.sleep(chance.random())
            started = time.monotonic()
            saved = wiki.act("Admin", "edit", title=f"Page {number % 10}", appendtext=f"\nSentence number {number}.")
            query = f"SELECT 1 FROM store.edit_scores WHERE rev_id = {saved['newrevid']}"
            wait_until(lambda query=query: rows(workspace, query), "the score", every=0.05)
            seconds.append(time.monotonic() - started)
    print_rows(
        ["edits", "median", "99%", "most"], [[len(seconds), *np.percentile(seconds, [50, 99, 100])]], Format.TABLE
    )


def _revisions(paths: list[Path]) -> list[Revision]:
    found = []
    for path in paths:
        with Dump(path) as dump:
            found += [each for _, revisions in dump.histories() for each in revisions if each.editor and each.text]
    return sorted(found, key=lambda each: (each.saved_at, each.id))


def throughput(data: str, seconds: str = "600") -> None:
    """The newest edits of the Acehnese Wikipedia, and for long pages those of the English article Rocket."""
    count, folder = int(seconds) * EDITS_A_SECOND, Path(data) / "histories"
    histories = [_revisions(sorted(folder.glob(each))) for each in ("acewiki/*", "enwiki/Rocket*")]
    start, replayed = datetime.now(UTC) + timedelta(seconds=20), []
    for history, share in zip(histories, (1 - LONG_PAGE_SHARE, LONG_PAGE_SHARE), strict=True):
        new = round(count * share)
        times = (start + timedelta(seconds=int(int(seconds) * number / new)) for number in range(new))
        replayed += history[:-new] + [each._replace(saved_at=next(times)) for each in history[-new:]]
    results = []
    with stand_in(replayed) as server, following(f"{server.url}/w/api.php") as (workspace, follower):
        for minute in range(1, int(seconds) // 60 + 1):
            lags = []
            while datetime.now(UTC) < start + timedelta(minutes=minute):
                lags.append(rows(workspace, "SELECT lag_seconds FROM followers")[0][0])
                time.sleep(2)
            [(scored,)] = rows(workspace, "SELECT count(*) FROM store.edit_scores")
            results.append((minute, scored, np.median(lags), max(lags), follower.memory_info().rss >> 20))
    print_rows(["minute", "scored", "median lag", "most lag", "MB"], results, Format.TABLE)


def agreement(dump: str) -> None:
    """Each edit, with its own time, goes through what a follower does with it. Only then comes a classification."""
    edits = _revisions([Path(dump)])
    with (
        tempfile.TemporaryDirectory() as home,
        stand_in(edits) as server,
        Workspace(Settings(home=Path(home), requests_per_minute=60_000)) as workspace,
    ):
        try:
            visit = visit_wiki(workspace, f"{server.url}/w/api.php")
            with closing(LiveScorer(workspace)) as scorer:
                for edit in edits:
                    scorer.fetch(visit, [edit.id])
                    scorer.score([edit.id])
                    scorer.judge_edits([edit.id])
            live = _listed(workspace)
            classify(workspace)
            table = [
                (name, len(night), len(night & live[name]), len(live[name] - night))
                for name, night in _listed(workspace).items()
            ]
        finally:
            EmbeddedServer(Path(home)).stop()
    print_rows(["listed", "by a night", "of those, by the follower", "by the follower alone"], table, Format.TABLE)


def _listed(workspace: Workspace) -> dict[str, set]:
    return {
        "damaged pages": set(rows(workspace, "SELECT page_title FROM standing_damage")),
        "pages to delete": {each["title"] for each in plan_cleanup(workspace, only_confirmed=False).deletions},
        "spammers": set(rows(workspace, "SELECT editor FROM editor_verdicts WHERE verdict = 'spammer'")),
    }


if __name__ == "__main__":
    {"latency": latency, "throughput": throughput, "agreement": agreement}[sys.argv[1]](*sys.argv[2:])
