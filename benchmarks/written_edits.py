"""How many of the model-written edits in tests/written_edits.tsv the shipped starters list at once.

python -m benchmarks.written_edits
"""

from pathlib import Path

from benchmarks.left_out import bench, share
from tests.written_edits import listed_at_once


def main() -> None:
    with bench(Path()) as tests:
        found = listed_at_once(tests.empty(None))
    for case, is_listed in found:
        if is_listed == (case.label == "honest"):
            print(f"{case.label}, {'listed' if is_listed else 'missed'}: {case.new.replace(case.old, '')[:150]!r}")
    for label in ("advert", "vandalism", "honest"):
        print(f"{label}: {share([is_listed for case, is_listed in found if case.label == label])}")


if __name__ == "__main__":
    main()
