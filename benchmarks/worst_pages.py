"""Pages that are made to be slow."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from pathlib import Path
from random import Random

from benchmarks.measuring import Bench, command, measure, show
from wikivandal.sources.simulated.export import Edit, write_dump

_LARGEST = 2_000_000


def _write(bench: Bench, texts: Iterable[str]) -> Path:
    start, path = datetime(2020, 1, 1, tzinfo=UTC), bench.folder / "page.xml"
    edits = [Edit(n, start + timedelta(hours=n), f"E{n % 50}", "", text, False) for n, text in enumerate(texts, 1)]
    write_dump(path, {"Page": edits})
    return path


def _long_history(length: int) -> Iterable[str]:
    random, lines = Random(0), [f"Line {n} of a page that never rests." for n in range(40)]
    for n in range(length):
        lines[random.randrange(40)] = f"Line {n} of a page that never rests."
        yield "\n".join(lines)


def worst_pages(bench: Bench) -> None:
    random = Random(0)

    def prose(separator: str) -> str:
        return "".join(f"w{random.randrange(20_000)}{separator if n % 12 == 0 else ' '}" for n in range(_LARGEST // 7))

    line, word = prose(" "), "spam " * (_LARGEST // 5)
    cases = {
        "2 MB of one word": ["Start.", word, f"a {word[::-1]} b", f"c {word} d"],
        "one endless line": [line, f"a {line} b", f"{line[_LARGEST // 2 :]} {line[: _LARGEST // 2]}", "x" * _LARGEST],
        "total rewrites": [prose("\n") for _ in range(4)],
    }
    for name, texts in cases.items():
        show(f"ingest, {name}", command(database := bench.new_database(), "ingest", _write(bench, texts)))
        show("  its edit features", measure("-m", "benchmarks.worst_pages", database=database))
    costs = {
        length: bench.ingest(_write(bench, _long_history(length))) for length in (10_000, 30_000, 100_000, 300_000)
    }
    for length in (10_000, 30_000):
        show(f"ingest, a page of {length:,} revisions", costs[length])
        show(f"ingest, a page of {10 * length:,}", costs[10 * length], f"{length:,}", costs[length])


if __name__ == "__main__":
    from wikivandal.pipeline.steps.edit_features import measure_edits
    from wikivandal.runtime.workspace import Workspace
    from wikivandal.settings import load_settings

    with Workspace(load_settings()) as workspace:
        measure_edits(workspace)
