"""Whole runs and a backfill, beside the last release."""

import compileall
import subprocess
import tempfile
import time
from datetime import timedelta
from functools import partial
from pathlib import Path

from benchmarks.measuring import Bench, Cost, measure, show
from tests.airflow_server import AirflowApi, process
from tests.live_wiki import DAYS, serve_wiki
from tests.mediawiki import free_port
from wikivandal.store.server.embedded import EmbeddedServer

RELEASE = "640c941"
HERE = Path(__file__).parents[1]
WIKIS = ("small-wikis/supertux.xml.xz", "small-wikis/openmoko.xml.xz", "histories/kwwiki", "histories/bgwiktionary")
BACKFILL_DAYS = 30


def whole_runs(bench: Bench) -> None:
    for name in WIKIS:
        ours, released = bench.fastest(*(partial(_run, bench, name, each) for each in (HERE, _released(bench))))
        show(f"run {name}", ours, RELEASE, released)


def backfill(bench: Bench) -> None:
    """Of a real MediaWiki with edits on three of the days. The night that is due runs too."""
    (folder := bench.folder / "mediawiki").mkdir()
    with serve_wiki(folder) as wiki:
        ours, released = (_backfill(wiki.url, each) for each in (HERE, _released(bench)))
    show(f"a backfill of {BACKFILL_DAYS} days", ours, RELEASE, released)


def _released(bench: Bench) -> Path:
    if not (folder := bench.folder / RELEASE).exists():
        folder.mkdir()
        files = subprocess.run(["git", "archive", RELEASE], cwd=HERE, check=True, capture_output=True).stdout
        subprocess.run(["tar", "x"], cwd=folder, input=files, check=True)
        for each in (folder, HERE):
            compileall.compile_dir(each / "wikivandal", quiet=1)
    return folder


def _run(bench: Bench, name: str, checkout: Path) -> Cost:
    source = bench.data.resolve() / name
    return measure("-m", "wikivandal", "run", source, database=bench.bare_database(), checkout=checkout)


def _backfill(url: str, checkout: Path) -> Cost:
    port = free_port()
    variables = {"PYTHONPATH": str(checkout), "PYTHONSAFEPATH": "1", "WIKIVANDAL_REQUESTS_PER_MINUTE": "60000"}
    with tempfile.TemporaryDirectory() as home:
        try:
            with process(["wikivandal", "airflow", "--port", port, "--home", home], variables) as started:
                started.stdout.readline()
                airflow = AirflowApi(port, (Path(home) / "airflow" / "password").read_text().strip())
                airflow.wait_for_dags()
                airflow.call("POST", "connections", connection_id="wikivandal_wiki", conn_type="http", host=url)
                began = time.perf_counter()
                airflow.backfill(DAYS[0], DAYS[0] + timedelta(days=BACKFILL_DAYS - 1))
                return Cost(time.perf_counter() - began, 0, 0)
        finally:
            EmbeddedServer(Path(home)).stop()
