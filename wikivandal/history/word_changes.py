"""Compare the changed lines of an edit word by word: who keeps which word, and whose words were touched."""

from dataclasses import dataclass, field
from itertools import groupby

from wikivandal.history.diff import Hunk, Match, common_runs, hunks_between, moved_runs

# Two unrelated passages share "the" and "of the". Runs this short need a neighbouring match to count.
_CHANCE_RUN = 2
_CHANCE_GAP = 8


@dataclass(slots=True)
class WordCounts:
    """Words by the owner that they count for or against."""

    inserted: dict[int, int] = field(default_factory=dict)
    deleted: dict[int, int] = field(default_factory=dict)
    replaced: dict[int, int] = field(default_factory=dict)


class WordChanges:
    """Takes the changed passages of one edit, then settles them together, as text may move between them."""

    def __init__(self) -> None:
        self._old: list[str] = []
        self._new: list[str] = []
        self._old_owners: list[int] = []
        self._runs: list[Match] = []
        self._gaps: list[Hunk] = []
        self._neighbours: list[int] = []

    def add_passage(self, old: list[str], old_owners: list[int], new: list[str], neighbour: int) -> None:
        """`neighbour` owns the word beside the passage, for an insertion that has none within it."""
        old_base, new_base = len(self._old), len(self._new)
        self._old += old
        self._new += new
        self._old_owners += old_owners

        if not (old and new):
            if old or new:
                self._gaps.append(Hunk(range(old_base, len(self._old)), range(new_base, len(self._new))))
                self._neighbours.append(neighbour)
            return
        runs = _without_chance_runs(common_runs(old, new), len(old), len(new))
        self._runs += [Match(old_base + run.old, new_base + run.new, run.size) for run in runs]
        for gap in hunks_between(runs, len(old), len(new)):
            self._gaps.append(Hunk(_shifted(gap.old, old_base), _shifted(gap.new, new_base)))
            if gap.old.start > 0:
                self._neighbours.append(old_owners[gap.old.start - 1])
            else:
                self._neighbours.append(old_owners[gap.old.stop] if gap.old.stop < len(old) else neighbour)

    def settle(self, author: int) -> tuple[list[int], WordCounts]:
        """The owner of each new word, in the order given, and the counts."""
        owners = [author] * len(self._new)
        moves = moved_runs(self._old, self._new, self._gaps)
        for old, new, size in self._runs + moves:
            owners[new : new + size] = self._old_owners[old : old + size]
        moved_away = {index for run in moves for index in range(run.old, run.old + run.size)}
        moved_here = {index for run in moves for index in range(run.new, run.new + run.size)}

        counts = WordCounts()
        for gap, neighbour in zip(self._gaps, self._neighbours, strict=True):
            lost, added = self._old_owners[gap.old.start : gap.old.stop], len(gap.new)
            if moves:
                lost = [owner for index, owner in zip(gap.old, lost, strict=True) if index not in moved_away]
                added -= len(moved_here.intersection(gap.new))
            if added and lost:
                _tally(counts.replaced, lost[:added])
            if len(lost) > added:
                _tally(counts.deleted, lost[added:])
            elif added > len(lost):
                counts.inserted[neighbour] = counts.inserted.get(neighbour, 0) + added - len(lost)
        return owners, counts


def _tally(counts: dict[int, int], owners: list[int]) -> None:
    for owner, run in groupby(owners):
        counts[owner] = counts.get(owner, 0) + len(list(run))


def _shifted(span: range, by: int) -> range:
    return range(span.start + by, span.stop + by)


def _without_chance_runs(runs: list[Match], old_size: int, new_size: int) -> list[Match]:
    if all(run.size > _CHANCE_RUN for run in runs):
        return runs
    bounded = [Match(0, 0, 0), *runs, Match(old_size, new_size, 0)]
    return [
        run
        for before, run, after in zip(bounded, runs, bounded[2:], strict=False)
        if run.size > _CHANCE_RUN or min(_distance(before, run), _distance(run, after)) <= _CHANCE_GAP
    ]


def _distance(first: Match, second: Match) -> int:
    return max(second.old - first.old, second.new - first.new) - first.size
