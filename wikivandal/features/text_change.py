"""An edit as tokens: Mola-Velasco's tokenizer and text representations."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from wikivandal.features.word_lists import WordLists, counts_by_list
from wikivandal.history.diff import Hunk, common_runs, hunks_between
from wikivandal.history.words import UNSPACED

_SYMBOLS = """.,:;"«»'’|?!=()*[]{}"""
_TOKEN = re.compile(rf"[^\s{re.escape(_SYMBOLS)}{UNSPACED}]+|\[\[|\]\]|\{{\{{|\}}\}}|\S")
_HAS_UNSPACED = re.compile(f"[{UNSPACED}]").search
_PADDED = [(symbol, f" {symbol} ") for symbol in _SYMBOLS] + [(f"{mark}  {mark}", mark * 2) for mark in "[]{}"]
_PADDING_PAYS_FROM = 60


def tokenize(text: str) -> list[str]:
    """Words, numbers, punctuation marks and pieces of wiki syntax. In unspaced scripts, characters."""
    if len(text) < _PADDING_PAYS_FROM or (not text.isascii() and _HAS_UNSPACED(text)):
        return _TOKEN.findall(text)
    # The same tokens, several times faster.
    for symbol, padded in _PADDED:
        if symbol in text:
            text = text.replace(symbol, padded)
    return text.split()


class TextChange(NamedTuple):
    old_size: int
    new_size: int
    """In bytes, as the wiki counts."""
    old_lines: str
    new_lines: str
    """The lines that only one of the two texts has: the paper's inserted text."""
    old_tokens: list[str]
    new_tokens: list[str]
    hunks: list[Hunk]
    """Where those tokens differ."""
    inserted: list[str]
    removed: list[str]
    inserted_lower: list[str]
    removed_lower: list[str]
    inserted_frequency: float
    """The sum of each inserted word's share of the new text."""
    novel: list[str]
    """Inserted words, in lower case, that the old text has nowhere."""
    inserted_counts: Sequence[int]
    removed_counts: Sequence[int]
    old_counts: Sequence[int]
    """Words on each of the word lists; the last is for the whole old text."""


class ChangeReader:
    """Keeps the word counts of the last text that it saw, so that a page's next edit costs only what it changes."""

    def __init__(self, lists: WordLists) -> None:
        self.lists = lists
        self._text = b""
        self._counts: Counter[str] = Counter()
        self._tally = self._length = 0

    def read(self, old: bytes, new: bytes) -> TextChange:
        if not old:
            self._forget()
        elif old != self._text:
            dropped, added = changed_lines(self._text, old)
            if len(dropped) > len(old):
                self._forget()
                dropped, added = "", old.decode(errors="replace")
            self._apply(_lower(tokenize(dropped)), _lower(tokenize(added)))

        old_lines, new_lines = changed_lines(old, new)
        old_tokens, new_tokens = tokenize(old_lines), tokenize(new_lines)
        hunks = hunks_between(common_runs(old_tokens, new_tokens), len(old_tokens), len(new_tokens))
        inserted: list[str] = []
        removed: list[str] = []
        for hunk in hunks:
            inserted += new_tokens[hunk.new.start : hunk.new.stop]
            removed += old_tokens[hunk.old.start : hunk.old.stop]
        inserted_lower, removed_lower = _lower(inserted), _lower(removed)

        counts, old_tally = self._counts, self._tally
        novel = list(filterfalse(counts.get, inserted_lower))
        removed_tally, inserted_tally = self._apply(removed_lower, inserted_lower)
        self._text = new
        frequency = sum(map(counts.__getitem__, inserted_lower)) / self._length if inserted else 0
        return TextChange(
            *(len(old), len(new), old_lines, new_lines, old_tokens, new_tokens, hunks),
            *(inserted, removed, inserted_lower, removed_lower, frequency, novel),
            *map(counts_by_list, (inserted_tally, removed_tally, old_tally)),
        )

    def _forget(self) -> None:
        self._text, self._counts, self._tally, self._length = b"", Counter(), 0, 0

    def _apply(self, removed: list[str], inserted: list[str]) -> tuple[int, int]:
        """Returns their tallies."""
        counts = self._counts
        for token in removed:
            counts[token] -= 1
        counts.update(inserted)
        removed_tally, inserted_tally = self.lists.tally(removed), self.lists.tally(inserted)
        self._tally += inserted_tally - removed_tally
        self._length += len(inserted) - len(removed)
        return removed_tally, inserted_tally


def _lower(tokens: list[str]) -> list[str]:
    return list(map(str.lower, tokens))


def changed_lines(old: bytes, new: bytes) -> tuple[str, str]:
    """A line that only moved is in neither."""
    if old and new:
        start = old.rfind(b"\n", 0, Prefix.similarity(old, new)) + 1
        shared_end = min(Postfix.similarity(old, new), len(old) - start, len(new) - start)
        stop = old.find(b"\n", len(old) - shared_end)
        tail = 0 if stop < 0 else len(old) - stop
        old, new = old[start : len(old) - tail], new[start : len(new) - tail]
        if b"\n" in old or b"\n" in new:
            old_lines, new_lines = old.split(b"\n"), new.split(b"\n")
            old_counts, new_counts = Counter(old_lines), Counter(new_lines)
            old, new = _surplus(old_lines, old_counts, new_counts), _surplus(new_lines, new_counts, old_counts)
    return old.decode(errors="replace"), new.decode(errors="replace")


def _surplus(lines: list[bytes], counts: Counter[bytes], others: Counter[bytes]) -> bytes:
    """Of a line that both texts have, but this one more often, the last ones."""
    spare = {line: count - others.get(line, 0) for line, count in counts.items() if count > others.get(line, 0)}
    kept = []
    for line in filter(spare.get, reversed(lines)):
        spare[line] -= 1
        kept.append(line)
    return b"\n".join(reversed(kept))
