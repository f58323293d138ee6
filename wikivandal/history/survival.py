"""Whether readers can still see what an edit did."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from wikivandal.history.addresses import addresses
from wikivandal.history.ownership import Ownership
from wikivandal.history.words import split_words

_MOSTLY_REMOVES = 3
_EXCERPT_CHARACTERS = 200
_LEAD_CHARACTERS = 40


class Survival(NamedTuple):
    stands: bool
    excerpt: str


class CurrentText:
    def __init__(self, ownership: Ownership) -> None:
        self._lines = ownership.lines
        self._addresses = _addresses(b"\n".join(ownership.lines))
        self._owned: defaultdict[int, Counter[str]] = defaultdict(Counter)
        for word, owner in ownership.words():
            self._owned[owner][word] += 1
        self._words = sum(self._owned.values(), Counter[str]())

    def survival(self, old: bytes, new: bytes, owner: int | None, harms_others: bool) -> Survival:
        """Of the edit from `old` to `new`. Without an `owner`, its words count whoever owns them."""
        before, after = Counter(split_words(old)), Counter(split_words(new))
        added, removed = after - before, before - after
        if left := (_addresses(new) - _addresses(old)) & self._addresses:
            return Survival(True, _excerpt(old, new, min(sorted(map(str.encode, left)), key=new.find)))
        remaining = added & (self._words if owner is None else self._owned[owner])
        # By letters, since short words are often kept by chance.
        if added and 2 * _letters(remaining) >= _letters(added):
            return Survival(True, _excerpt(old, new, next(iter(remaining)).encode()))
        if removed.total() > _MOSTLY_REMOVES * added.total():
            # Whether the words came back or the gap was written anew, it is mended.
            is_missing = harms_others and 2 * (self._words - after).total() < removed.total()
            return Survival(is_missing, f"removed: {_excerpt(new, old, next(iter(removed)).encode())}" * is_missing)
        is_untouched = not added and self._lines == list(filter(None, new.split(b"\n")))
        return Survival(is_untouched, _excerpt(old, new, b"") * is_untouched)


def _addresses(text: bytes) -> set[str]:
    return addresses(text.decode(errors="replace"))


def _letters(words: Counter[str]) -> int:
    return sum(len(word) * count for word, count in words.items())


def _excerpt(old: bytes, new: bytes, telling: bytes) -> str:
    known = set(old.split(b"\n"))
    text = " ".join(b" ".join(line for line in new.split(b"\n") if line not in known).decode(errors="replace").split())
    found = re.search(rf"(?<!\w){re.escape(telling.decode(errors='replace'))}", text, re.IGNORECASE)
    start = max(0, min(found.start() - _LEAD_CHARACTERS if found else 0, len(text) - _EXCERPT_CHARACTERS))
    end = start + _EXCERPT_CHARACTERS
    return "…" * (start > 0) + text[start:end] + "…" * (end < len(text))
