"""Who owns each word of a page's current text."""

import hashlib
import re
from collections import defaultdict, deque
from dataclasses import dataclass, field
from typing import NamedTuple

from wikivandal.history.diff import Hunk, common_runs, hunks_between
from wikivandal.history.lines import LineSplitter
from wikivandal.history.word_changes import WordChanges, WordCounts
from wikivandal.history.words import split_words
from wikivandal.records import NOBODY

LineOwners = int | tuple[int, ...]
"""One owner for each word, or one for the whole line, which then need not be split into words."""

_REMEMBERED_LINES = 4000
_DISTINCTIVE_BYTES = 20
_NEIGHBOUR_REACH = 10
_LETTER_OR_DIGIT = re.compile(rb"[0-9A-Za-z]")


class Change(NamedTuple):
    counts: WordCounts
    added_lines: list[bytes]
    dropped_lines: list[bytes]


@dataclass(slots=True)
class Ownership:
    lines: list[bytes] = field(default_factory=list)
    owners: list[LineOwners] = field(default_factory=list)
    """Replaced by each edit and never changed in place, so that callers can keep earlier states."""
    removed: dict[bytes, LineOwners] = field(default_factory=dict)
    """Recently removed lines by digest, oldest first: a line that comes back returns to its owners."""
    _splitter: LineSplitter = field(default_factory=LineSplitter, compare=False)

    def edit(self, text: bytes, author: int) -> Change:
        lines = self._splitter.split(text)
        owners: list[LineOwners] = [author] * len(lines)
        is_first = not (self.lines or self.removed)
        change = Change(WordCounts(), lines, []) if is_first else self._carry_over(lines, owners, author)
        self.lines, self.owners = lines, owners
        return change

    def restore(self, text: bytes, owners: list[LineOwners]) -> None:
        """Go back to an earlier text and to the owners that it had."""
        lines = self._splitter.split(text)
        kept = set(lines)
        self._remember([index for index, line in enumerate(self.lines) if line not in kept])
        self.lines, self.owners = lines, owners

    def words(self) -> list[tuple[str, int]]:
        """Each word with its owner."""
        return list(zip(*self._words_of(list(range(len(self.lines)))), strict=True))

    def _carry_over(self, lines: list[bytes], owners: list[LineOwners], author: int) -> Change:
        runs = common_runs(self.lines, lines)
        for old, new, size in runs:
            owners[new : new + size] = self.owners[old : old + size]
        hunks = hunks_between(runs, len(self.lines), len(lines))
        moved = self._moved_lines(lines, hunks)
        for new_index, old_index in moved.items():
            owners[new_index] = self.owners[old_index]
        moved_away = set(moved.values())

        changes = WordChanges()
        dropped: list[int] = []
        word_counts: dict[int, int] = {}
        for hunk in hunks:
            old_indexes = [index for index in hunk.old if index not in moved_away]
            dropped += old_indexes
            new_words: list[str] = []
            for index in hunk.new:
                if index not in moved:
                    words = split_words(lines[index])
                    word_counts[index] = len(words)
                    new_words += words
            neighbour = self._neighbour(hunk.old) if new_words else NOBODY
            changes.add_passage(*self._words_of(old_indexes), new_words, neighbour)

        word_owners, counts = changes.settle(author)
        start = 0
        for index, size in word_counts.items():
            earlier = self.removed.get(_digest(lines[index])) if self.removed else None
            owners[index] = _packed(word_owners[start : start + size]) if earlier is None else earlier
            start += size
        self._remember(dropped)
        return Change(counts, [lines[index] for index in word_counts], [self.lines[index] for index in dropped])

    def _moved_lines(self, lines: list[bytes], hunks: list[Hunk]) -> dict[int, int]:
        """New index to old index, for lines that only changed place."""
        arriving = {lines[index] for hunk in hunks for index in hunk.new}
        places: defaultdict[bytes, deque[int]] = defaultdict(deque)
        for hunk in hunks:
            for index in hunk.old:
                if self.lines[index] in arriving:
                    places[self.lines[index]].append(index)
        if not places:
            return {}
        return {
            index: waiting.popleft() for hunk in hunks for index in hunk.new if (waiting := places.get(lines[index]))
        }

    def _words_of(self, indexes: list[int]) -> tuple[list[str], list[int]]:
        words: list[str] = []
        owners: list[int] = []
        for index in indexes:
            line_words, line_owners = split_words(self.lines[index]), self.owners[index]
            words += line_words
            owners += [line_owners] * len(line_words) if isinstance(line_owners, int) else line_owners
        return words, owners

    def _neighbour(self, span: range) -> int:
        """The owner of the last word before these lines, or else of the first word after them."""
        before = range(span.start - 1, -1, -1)[:_NEIGHBOUR_REACH]
        after = range(span.stop, len(self.lines))[:_NEIGHBOUR_REACH]
        for indexes, end in ((before, -1), (after, 0)):
            for index in indexes:
                owners = self.owners[index]
                if isinstance(owners, int):
                    if _LETTER_OR_DIGIT.search(start := self.lines[index][:80]) or split_words(start):
                        return owners
                elif owners:
                    return owners[end]
        return NOBODY

    def _remember(self, indexes: list[int]) -> None:
        for index in indexes[-_REMEMBERED_LINES:]:
            if len(self.lines[index]) >= _DISTINCTIVE_BYTES:
                key = _digest(self.lines[index])
                self.removed.pop(key, None)
                self.removed[key] = self.owners[index]
        if len(self.removed) > 2 * _REMEMBERED_LINES:
            self.removed = dict(list(self.removed.items())[-_REMEMBERED_LINES:])


def _digest(line: bytes) -> bytes:
    return hashlib.sha1(line, usedforsecurity=False).digest()[:8]


def _packed(owners: list[int]) -> LineOwners:
    return owners[0] if owners and owners.count(owners[0]) == len(owners) else tuple(owners)
