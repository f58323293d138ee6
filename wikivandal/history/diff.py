"""Differences between sequences of lines or of words, in bounded time and memory."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import compress, count
from operator import ne
from typing import NamedTuple

from rapidfuzz.distance import LCSseq

# An exact comparison keeps one bit for each pair of items; this is 50 MB.
_MAX_PAIRS = 400_000_000
_MOVED_RUN = 4


class Match(NamedTuple):
    old: int
    new: int
    size: int


class Hunk(NamedTuple):
    old: range
    new: range


def common_runs(old: Sequence[Hashable], new: Sequence[Hashable]) -> list[Match]:
    """Runs that both share, in order. Past the size limit, only the common start and end."""
    shorter = min(len(old), len(new))
    head = next(compress(count(), map(ne, old, new)), shorter)
    tail = (
        next(compress(range(shorter - head), map(ne, reversed(old), reversed(new))), shorter - head) if shorter else 0
    )
    old_end, new_end = len(old) - tail, len(new) - tail

    runs = [Match(0, 0, head)] if head else []
    if 1 < (old_end - head) * (new_end - head) <= _MAX_PAIRS:
        blocks = LCSseq.editops(old[head:old_end], new[head:new_end]).as_matching_blocks()
        runs += [Match(head + block.a, head + block.b, block.size) for block in blocks if block.size]
    if tail:
        runs.append(Match(old_end, new_end, tail))
    return runs


def hunks_between(runs: Sequence[Match], old_size: int, new_size: int) -> list[Hunk]:
    hunks = []
    old = new = 0
    for old_start, new_start, size in [*runs, (old_size, new_size, 0)]:
        if old_start > old or new_start > new:
            hunks.append(Hunk(range(old, old_start), range(new, new_start)))
        old, new = old_start + size, new_start + size
    return hunks


def moved_runs(old: Sequence[str], new: Sequence[str], gaps: Sequence[Hunk]) -> list[Match]:
    """Runs of words that left one gap and turn up in a gap, in any order. Linear in the gaps' size."""
    if all(len(gap.old) < _MOVED_RUN for gap in gaps):
        return []
    arriving: set[tuple[str, ...]] = set().union(*(_runs_in(new, g.new) for g in gaps if len(g.new) >= _MOVED_RUN))
    starts: dict[tuple[str, ...], int] = {}
    for gap in gaps if arriving else ():
        if len(gap.old) >= _MOVED_RUN:
            for start in compress(gap.old, map(arriving.__contains__, _runs_in(old, gap.old))):
                starts.setdefault(tuple(old[start : start + _MOVED_RUN]), start)
    if not starts:
        return []

    free = {index for gap in gaps for index in gap.old}
    runs = []
    for gap in gaps:
        position, stop = gap.new.start, gap.new.stop
        while position <= stop - _MOVED_RUN:
            start = starts.get(tuple(new[position : position + _MOVED_RUN]), -1)
            size = 0
            while start + size in free and position + size < stop and old[start + size] == new[position + size]:
                size += 1
            if size < _MOVED_RUN:
                position += 1
                continue
            runs.append(Match(start, position, size))
            free.difference_update(range(start, start + size))
            position += size
    return runs


def _runs_in(words: Sequence[str], span: range) -> Iterator[tuple[str, ...]]:
    return zip(*(words[span.start + offset : span.stop] for offset in range(_MOVED_RUN)), strict=False)
