"""How long a day of the English Wikipedia would take to crawl, scaled up from a sample on a loopback stand-in.

python -m benchmarks.busy_day [REVISIONS]

The stand-in is simulated: it answers after 1.2 s, and is crawled at the pace that Wikimedia asks of anonymous callers.
The sizes of the day and of its kinds of editor are assumptions.
"""

import json
import logging
import random
import sys
import tempfile
import threading
import time
from collections import Counter
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl

from wikivandal.cli.output import Format, print_rows
from wikivandal.pipeline.load.crawl import Crawl
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import Window
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.sources.api import access
from wikivandal.store.server.embedded import EmbeddedServer

DAY, START, DELAY = 160_000, datetime(2025, 12, 1, tzinfo=UTC), 1.2
# A name's prefix: its share of the edits, its editors in a day, and its groups.
KINDS = {
    "Bot ": (0.15, 60, ["bot"]),
    "Veteran ": (0.60, 9000, ["extendedconfirmed"]),
    "Newcomer ": (0.13, 11_000, []),
    "~2025-": (0.12, 12_000, ["temp"]),
}
FOLLOWS_AN_EDIT_OF_THE_DAY = 0.4


def invent(count: int) -> dict[int, dict]:
    chance, revisions, latest = random.Random(0), {}, []
    for rev_id in range(count + 1, 2 * count + 1):
        [prefix] = chance.choices(list(KINDS), [share for share, _, _ in KINDS.values()])
        if not latest or chance.random() > FOLLOWS_AN_EDIT_OF_THE_DAY:
            latest.append(older := rev_id - count)
            revisions[older] = {"page": older, "revid": older, "user": "Veteran 0", "timestamp": "2025-01-01T00:00:00Z"}
        place = chance.randrange(max(0, len(latest) - 50), len(latest)) if rev_id - count not in revisions else -1
        revisions[rev_id] = {
            "page": revisions[latest[place]]["page"],
            "revid": rev_id,
            "parentid": latest[place],
            "user": f"{prefix}{chance.randrange(KINDS[prefix][1] * count // DAY + 1)}",
            "timestamp": f"{START + timedelta(days=(rev_id - count - 1) / count):%FT%TZ}",
        }
        latest[place] = rev_id
    return revisions


class StandIn(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        reply = json.dumps(self._answer(dict(parse_qsl(self.path.partition("?")[2] or body)))).encode()
        time.sleep(DELAY)
        self.send_response(200)
        self.end_headers()
        self.wfile.write(reply)

    do_POST = do_GET

    def _answer(self, asked: dict[str, str]) -> dict:
        revisions, kind = self.server.revisions, asked.get("list") or asked.get("prop") or asked["meta"]
        self.server.requests[kind] += 1
        if kind == "siteinfo":
            return {"query": {"general": {"sitename": "Stand-in"}, "namespaces": {}, "statistics": {"edits": 10**9}}}
        if kind == "allrevisions":
            start = int(asked.get("arvcontinue", 0))
            today = [each for each in revisions.values() if "parentid" in each]
            more = {"continue": {"arvcontinue": start + 500}} if start + 500 < len(today) else {}
            return {"query": {kind: list(map(_as_page, today[start : start + 500]))}, **more}
        if kind == "revisions":
            chosen = (revisions[int(each)] for each in asked["revids"].split("|"))
            pages = [_as_page(each | {"slots": {"main": {"content": f"Text {each['revid']}"}}}) for each in chosen]
            return {"query": {"pages": pages}}
        return {"query": {kind: list(map(_as_user, asked["ususers"].split("|"))) if kind == "users" else []}}

    def log_message(self, *_: object) -> None:
        pass


def _as_page(revision: dict) -> dict:
    return {"pageid": revision["page"], "ns": 0, "title": f"Page {revision['page']}", "revisions": [revision]}


def _as_user(name: str) -> dict:
    groups = next(groups for prefix, (_, _, groups) in KINDS.items() if name.startswith(prefix))
    registration = "2025-11-30T00:00:00Z" if "temp" in groups else "2010-01-01T00:00:00Z"
    return {"name": name, "userid": 1, "groups": groups, "registration": registration}


def hours_for_a_day(server: ThreadingHTTPServer, count: int, skipped: str) -> tuple[int, float]:
    """Requests that a day needs only once, such as for the logs, are left out of the scaling."""
    server.requests = Counter()
    with (
        tempfile.TemporaryDirectory() as home,
        Workspace(Settings(home=Path(home), skip_texts_of=skipped)) as workspace,
    ):
        try:
            visit = visit_wiki(workspace, f"http://127.0.0.1:{server.server_port}/w/api.php")
            workspace.client  # noqa: B018
            started = time.monotonic()
            Crawl(workspace, visit, Selection(window=Window(START, START + timedelta(days=1)))).run()
            seconds = (time.monotonic() - started) / (server.requests.total() - 1)
        finally:
            EmbeddedServer(Path(home)).stop()
    scaled = server.requests.total() - server.requests["siteinfo"] - server.requests["logevents"]
    return round(scaled * DAY / count), scaled * DAY / count * seconds / 3600


def main(count: str = "2000") -> None:
    logging.basicConfig(format="%(message)s")
    access._pace = lambda *_: access.Pace(200, 1, 5, 5)
    with ThreadingHTTPServer(("127.0.0.1", 0), StandIn) as server:
        server.revisions = invent(int(count))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        results = [(each, *hours_for_a_day(server, int(count), each)) for each in ("bot,sysop,extendedconfirmed", "")]
    print_rows(["skip_texts_of", "requests", "hours"], results, Format.TABLE)


if __name__ == "__main__":
    main(*sys.argv[1:])
