"""How long `serve` takes to answer /v1/assess on a classified wiki, and whether its memory stays flat."""

import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import count

import httpx
import numpy as np
import psutil

from tests.mediawiki import free_port, wait_until
from wikivandal.store.access.database import Database
from wikivandal.store.access.read_only import read_only_query

_REQUESTS = 1000
_PAGE_BYTES = 10_000
_BUSIEST = """SELECT (SELECT editor FROM editor_verdicts ORDER BY edits DESC LIMIT 1),
    (SELECT page_title FROM revisions GROUP BY 1 ORDER BY count(*) DESC LIMIT 1)"""


def show_assessments(database: Database) -> None:
    """Over HTTP, one after another. Each change is different, and has a link."""
    with read_only_query(database, _BUSIEST) as (_, rows):
        [(busiest, title)] = rows
    chance, port, numbers = random.Random(0), free_port(), count()
    words = ["".join(chance.choices("aeioulmnrst", k=chance.randint(2, 9))) for _ in range(3000)]

    def text(size: int) -> str:
        lines = "\n".join(" ".join(chance.choices(words, k=50)) + "." for _ in range(size // 200 + 1))
        return lines[:size]

    variables = {"WIKIVANDAL_DATABASE_URL": database.url, "WIKIVANDAL_GATE_TOKEN": "benchmark"}
    variables["WIKIVANDAL_GATE_CHECKS_PER_MINUTE"] = "1000000"
    with (
        tempfile.TemporaryDirectory() as home,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", headers={"Authorization": "Bearer benchmark"}) as client,
    ):

        def seconds(editor: str, is_new_page: bool) -> float:
            number, old = next(numbers), "" if is_new_page else text(_PAGE_BYTES)
            new = f"{old}\n{text(_PAGE_BYTES if is_new_page else 200)} [https://site-{number}.example/ More]"
            change = {"title": f"New {number}" if is_new_page else title, "editor": editor, "old": old, "new": new}
            started = time.perf_counter()
            client.post("/v1/assess", json=change, timeout=60).raise_for_status()
            return time.perf_counter() - started

        line = [sys.executable, "-m", "wikivandal", "serve", "--port", str(port), "--home", home]
        server = psutil.Process(subprocess.Popen(line, env=os.environ | variables, stdout=subprocess.DEVNULL).pid)
        try:
            wait_until(lambda: any(each.status == "LISTEN" for each in server.net_connections()), "serve to listen")
            wait_until(lambda: server.cpu_percent(1) < 5, "serve to read its models")
            for who, editor in (("a newcomer", "Newcomer"), ("the busiest editor", busiest)):
                for what, is_new_page in (("adds to the busiest page", False), ("makes a page", True)):
                    times = [seconds(editor, is_new_page) for _ in range(_REQUESTS)]
                    median, slow = np.percentile(times, [50, 99]) * 1000
                    memory = server.memory_info().rss / 1e6
                    print(f"  {who} {what}: median {median:.1f} ms, 99% {slow:.1f} ms, {memory:.0f} MB", flush=True)
        finally:
            server.kill()
