"""Count the tokens that are on a profile's word lists."""

import re
import struct
from collections.abc import Iterable, Sequence

from wikivandal.profiles.profile import Words

LISTS = ("vulgar", "pronoun", "biased", "sex", "bad", "good", "chat", "formal")

_BITS = 32
_COUNTS = struct.Struct(f"<{len(LISTS)}I")
_REMEMBERED_TOKENS = 200_000
_STRETCHED = re.compile(r"(.)\1{2,}")


class WordLists(dict[str, int]):
    """Maps a lower-case token to its lists. One integer holds a count for each list, so that `sum` adds them all."""

    def __init__(self, words: Words) -> None:
        super().__init__()
        self.letter_shares = _shares(words.letters)
        self._whole: dict[str, int] = {}
        self._stems: dict[str, int] = {}
        for place, name in enumerate(LISTS):
            for word in " ".join(getattr(words, name)).lower().split():
                table = self._stems if word.endswith("*") else self._whole
                table[word.rstrip("*")] = table.get(word.rstrip("*"), 0) | 1 << _BITS * place
        self._any_stem = re.compile("|".join(map(re.escape, sorted(self._stems, key=len, reverse=True))) or "(?!)")

    def __missing__(self, token: str) -> int:
        if len(self) > _REMEMBERED_TOKENS:
            self.clear()
        lists = self._look_up(token)
        if not lists and _STRETCHED.search(token):
            lists = self._look_up(_STRETCHED.sub(r"\1", token)) or self._look_up(_STRETCHED.sub(r"\1\1", token))
        self[token] = lists
        return lists

    def tally(self, tokens: Iterable[str]) -> int:
        return sum(filter(None, map(self.__getitem__, tokens)))

    def _look_up(self, token: str) -> int:
        stem = self._any_stem.match(token)
        return self._whole.get(token, 0) | (self._stems[stem[0]] if stem else 0)


def counts_by_list(tally: int) -> Sequence[int]:
    return _COUNTS.unpack(tally.to_bytes(_COUNTS.size, "little"))


def _shares(letters: Iterable[tuple[str, float]]) -> dict[str, float]:
    weights = dict(letters)
    return {letter: weight / sum(weights.values()) for letter, weight in weights.items()}
