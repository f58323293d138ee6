"""A simulated wiki of a million revisions: its first load, one more night, look-ups and assessments."""

import re
from pathlib import Path

from benchmarks.assess import show_assessments
from benchmarks.measuring import Bench, Cost, command, measure, show
from wikivandal.store.access.database import Database
from wikivandal.store.access.read_only import read_only_query

_NIGHT_REVISIONS = 1000
_LARGE_TABLE = 20_000
_LOOK_UPS = (
    *(f"{view} WHERE editor = :editor" for view in ("revisions", "editor_verdicts", "edit_scores", "judge_votes")),
    *(f"{view} WHERE editor = :editor" for view in ("account_features", "edit_pairs", "edit_runs", "blocks")),
    *(f"{view} WHERE {side} = :editor" for view in ("interactions", "signed_edges") for side in ("source", "target")),
    *(f"{view} WHERE page_title = :page" for view in ("revisions", "edit_scores", "attacked_pages", "edit_wars")),
    *(f"{view} WHERE saved_at >= '2025-06-01' AND saved_at < '2025-06-02'" for view in ("revisions", "edit_scores")),
    "daily_figures WHERE day = '2025-06-01'",
)


def write_parts(folder: Path, scale: float) -> None:
    """first/ holds all but the newest thousand revisions, which are in night.xml."""
    from wikivandal.sources.simulated.community import Community
    from wikivandal.sources.simulated.export import write_block_log, write_dump

    community = Community(1, scale)
    community.live_a_year()
    histories = community.histories
    border = sum(map(len, histories.values())) - _NIGHT_REVISIONS
    (folder / "first").mkdir(parents=True)
    for name, is_new in (("first/history.xml", False), ("night.xml", True)):
        part = {title: [edit for edit in edits if (edit.id > border) == is_new] for title, edits in histories.items()}
        write_dump(folder / name, part)
    write_block_log(folder / "first" / "blocks.csv", community.blocks)


def simulated(bench: Bench, scale: int) -> Path:
    """Written by another process, whose memory is then free again."""
    if not (folder := bench.folder / f"scale-{scale}").exists():
        measure("-m", "benchmarks.large_wiki", folder, scale)
    return folder


def million(bench: Bench) -> None:
    sizes = [(bench.new_database(), simulated(bench, scale)) for scale in (17, 170)]
    firsts = [_first_load(*each) for each in sizes]
    for step, small, ten_times in zip(("ingest", "classify, with training"), *firsts, strict=True):
        show(f"{step}, ten times the revisions and pages", ten_times, "100,000 revisions", small)
        show(f"{step}, 100,000 revisions", small)
    small, ten_times = (command(database, "run", wiki / "night.xml") for database, wiki in sizes)
    show("a night on a million revisions, start-up included", ten_times, "on 100,000", small)
    _show_steps(database := sizes[1][0])
    show_storage("the simulated wiki", database)
    _show_look_ups(database)
    show_assessments(database)


def _first_load(database: Database, wiki: Path) -> tuple[Cost, Cost]:
    costs = command(database, "ingest", wiki / "first"), command(database, "classify")
    _show_steps(database)
    return costs


def show_storage(name: str, database: Database) -> None:
    [(revisions, total, texts)] = _rows(
        database,
        """SELECT (SELECT count(*) FROM store.revisions), sum(pg_total_relation_size(relid)),
        pg_total_relation_size('store.text_runs') FROM pg_stat_user_tables""",
    )
    print(f"{name}: {revisions:,} revisions, {total / revisions:,.0f} bytes each ({texts / revisions:,.0f} of text)")


def _show_steps(database: Database) -> None:
    steps = _rows(database, "SELECT step, round(seconds) FROM runs ORDER BY run_id DESC LIMIT 18")
    print("  " + ", ".join(f"{step} {seconds:.0f} s" for step, seconds in reversed(steps)), flush=True)


def _show_look_ups(database: Database) -> None:
    [(editor, page)] = _rows(database, "SELECT editor, page_title FROM revisions WHERE is_reverted LIMIT 1 OFFSET 5000")
    large = {name for (name,) in _rows(database, f"SELECT relname FROM pg_class WHERE reltuples > {_LARGE_TABLE}")}
    for look_up in _LOOK_UPS:
        query = look_up.replace(":editor", f"'{editor}'").replace(":page", f"'{page}'")
        plan = "\n".join(line for (line,) in _rows(database, f"EXPLAIN ANALYZE SELECT * FROM {query}"))
        scanned = large.intersection(re.findall(r"Seq Scan on (\w+)(?!.*never executed)", plan))
        print(f"  {look_up}: {plan.rpartition(': ')[2]}, {f'SCANS {sorted(scanned)}' if scanned else 'by index'}")


def _rows(database: Database, query: str) -> list[tuple]:
    with read_only_query(database, query) as (_, rows):
        return list(rows)


if __name__ == "__main__":
    import sys

    write_parts(Path(sys.argv[1]), float(sys.argv[2]))
