"""Every figure in docs/contributor/speed.md. All cases take two hours on two cores; keep the machine idle.

python -m benchmarks.speed DATA [CASE...] [--repeats N]
"""

import argparse
import bz2
from functools import partial
from pathlib import Path

from benchmarks.large_wiki import million, simulated
from benchmarks.measuring import Bench, command, measure, open_bench, show
from benchmarks.release import backfill, whole_runs
from benchmarks.worst_pages import worst_pages
from wikivandal.sources.files.compression import open_decompressed

_STORED_EDGES = """
SELECT setseed(0);
INSERT INTO store.classifications (settings, network_version) VALUES ('{}', 1);
INSERT INTO store.edges (valid_from, sign, target_id, source_id, ballots_for, ballots_against)
SELECT DISTINCT ON (target_id, source_id) 1, sign, target_id, source_id, 1, 0
FROM (
    SELECT
        CASE WHEN random() < 0.12 THEN -1 ELSE 1 END AS sign,
        hashint8extended(floor(1400000 * random() ^ 4)::bigint, 0) AS target_id,
        hashint8extended(floor(1400000 * random() ^ 4)::bigint, 0) AS source_id
    FROM generate_series(1, 10500000)
) AS drawn
ORDER BY target_id, source_id;
ANALYZE store.edges;
SELECT count(*) FROM store.signed_edges
"""


def start_up(bench: Bench) -> None:
    command(None, "sql", "select 1", "--home", bench.folder)
    peer, asking, query = bench.medians(
        lambda: measure("-c", "import sqlalchemy"),
        lambda: command(None, "--help"),
        lambda: command(None, "sql", "select 1", "--home", bench.folder),
    )
    show("--help", asking, "import sqlalchemy", peer)
    show('sql "select 1"', query, "import sqlalchemy", peer)


def ingest(bench: Bench) -> None:
    for name in ("enwiki", "acewiki", "bgwiktionary"):
        _beside_the_parse(bench, name, bench.data / "histories" / name)


def wikiwho(bench: Bench) -> None:
    peer = measure("-m", "benchmarks.peers", "wikiwho", source := bench.data / "histories" / "enwiki")
    show("ingest enwiki", bench.ingest(source), "WikiWho", peer._replace(seconds=float(peer.output)))


def bzip2(bench: Bench) -> None:
    """Real dump parts are single bzip2 streams of long histories."""
    (folder := bench.folder / "bz2").mkdir()
    with (
        open_decompressed(bench.data / "histories" / "enwiki" / "Anarchism.xml.lzma") as reader,
        bz2.open(folder / "part.bz2", "wb") as packed,
    ):
        start = reader.read(200_000_000)
        packed.write(start[: start.rindex(b"<revision>")] + b"</page></mediawiki>")
    _beside_the_parse(bench, "200 MB of Anarchism as bzip2", folder)


def workers(bench: Bench) -> None:
    sources = {"many files": bench.data / "histories" / "acewiki", "one large file": simulated(bench, 17) / "first"}
    for name, source in sources.items():
        one, two = bench.medians(*(partial(bench.ingest, source, "--workers", count) for count in (1, 2)))
        show(f"one worker, {name}", one, "two", two)


def graph(bench: Bench) -> None:
    ours, peer = (measure("-m", "benchmarks.large_graph", name) for name in ("dask", "numpy"))
    (result, seconds), (expected, peer_seconds) = (cost.output.splitlines()[-2:] for cost in (ours, peer))
    if result != expected:
        raise AssertionError(f"Dask found {result}, and NumPy {expected}")
    ours, peer = ours._replace(seconds=float(seconds)), peer._replace(seconds=float(peer_seconds))
    show(f"100 million edges {result}", ours, "NumPy", peer)


def stored_graph(bench: Bench) -> None:
    with (database := bench.new_database()).transaction() as connection:
        edges = connection.exec_driver_sql(_STORED_EDGES).scalar_one()
    for step in ("peeling", "voting"):
        show(f"{step}, {edges:,} edges from PostgreSQL and back", command(database, "step", step, "--draft", 1))


def _beside_the_parse(bench: Bench, name: str, source: Path) -> None:
    ours, peer = bench.medians(lambda: bench.ingest(source), lambda: measure("-m", "benchmarks.peers", "parse", source))
    show(f"ingest {name}", ours, "bare parse", peer)


CASES = {
    case.__name__: case
    for case in (
        *(whole_runs, backfill, million, start_up, ingest, wikiwho, bzip2),
        *(workers, graph, stored_graph, worst_pages),
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--repeats", type=int, default=3, help="For the short cases; the long ones run once.")
    given = parser.parse_args()
    with open_bench(given.data, given.repeats) as bench:
        for chosen in [CASES[name] for name in given.cases or CASES]:
            chosen(bench)
