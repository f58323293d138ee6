"""Takes the disguises off a text, and remembers where each character stood.

A pattern that opens with a choice costs ten times as much for each character as a search for a fixed string. So the
readers of contacts find their places in a `skeleton` of the text, and run their patterns only there.
"""

import html
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

_INVISIBLE = r"\xad\u034f\u061c\u180e\u200b-\u200f\u202a-\u202e\u2060-\u2069\u20e3\ufe00-\ufe0f\ufeff"
_DIGITS = r"\u0660-\u0669\u06f0-\u06f9\u0966-\u096f\u09e6-\u09ef\u0e50-\u0e59\u2776-\u2793"
# Full-width commas, colons and brackets are left out: Chinese prose is full of them.
_STYLED = r"\u1d00-\u1d22\u2460-\u24ff\uff0b\uff0d-\uff19\uff20-\uff5a\U0001d400-\U0001d7ff\U0001f100-\U0001f189"
_ODD = re.compile(f"[{_INVISIBLE}{_DIGITS}{_STYLED}]")
_ODD_OR_ENTITY = re.compile(rf"{_ODD.pattern}|&(?:#[0-9]{{1,7}}|#[Xx][0-9A-Fa-f]{{1,6}});")
_IS_INVISIBLE = re.compile(f"[{_INVISIBLE}]").fullmatch
_LETTER_NAME = re.compile(r"LATIN (?:CAPITAL LETTER|SMALL LETTER|LETTER SMALL CAPITAL) ([A-Z])$")


class Found(NamedTuple):
    """A contact, and its place in the unmasked text."""

    kind: str
    value: str
    form: str
    start: int
    end: int


def unmasked(text: str) -> str:
    """With styled letters and all digits in ASCII, and without invisible characters."""
    if "&" in text and "&#" in text:
        return _ODD_OR_ENTITY.sub(_replacement, text)
    return text if text.isascii() else _ODD.sub(_replacement, text)


class Origins:
    """Leads from a place in the unmasked text back to the text."""

    def __init__(self, text: str) -> None:
        self._places, self._shifts = [0], [0]
        for odd in _ODD_OR_ENTITY.finditer(text):
            if lost := len(odd[0]) - len(_replacement(odd)):
                self._shifts.append(self._shifts[-1] + lost)
                self._places.append(odd.end() - self._shifts[-1])

    def __getitem__(self, place: int) -> int:
        return place + self._shifts[bisect_right(self._places, place) - 1]


def skeleton(text: str) -> bytes:
    """One byte for each character, which is a question mark for all but ASCII."""
    return text.encode("ascii", "replace")


def classes(other: str, **members: str) -> bytes:
    """A table for `bytes.translate` that writes each character as the letter of its class."""
    letters = {member: letter for letter, characters in members.items() for member in characters}
    return "".join(letters.get(chr(code), other) for code in range(256)).encode()


def places(text: str, words: Iterable[str]) -> list[int]:
    found = []
    for word in words:
        # One character is found far faster, and rules out the words of other scripts.
        if word[-1] in text and word in text:
            place = -1
            while (place := text.find(word, place + 1)) >= 0:
                found.append(place)
    return found


class ForeignWords:
    """Looks only for the words whose block of Unicode the text uses."""

    def __init__(self, words: Iterable[str]) -> None:
        self._by_block: dict[int, list[str]] = {}
        for word in words:
            self._by_block.setdefault(ord(max(word)) >> 8, []).append(word)

    def places(self, text: str) -> list[int]:
        blocks = text.encode("utf-16-le", "surrogatepass")[1::2]
        return places(text, [word for block, words in self._by_block.items() if block in blocks for word in words])


@lru_cache(maxsize=4096)
def as_latin(word: str) -> str:
    """The ASCII word that this one passes for, if any. A word wholly in another script passes for none."""
    # Accents disguise nothing, and need not cost the import.
    if max(word) < "\u0250" or not any(letter.isascii() and letter.isalpha() for letter in word):
        return word
    from disarm import normalize_confusables

    latin = normalize_confusables(word)
    return latin if latin.isascii() else word


def _replacement(odd: re.Match[str]) -> str:
    return _plain(odd[0])


@lru_cache(maxsize=4096)
def _plain(odd: str) -> str:
    """Never longer than one character."""
    character = html.unescape(odd)
    if not _ODD.fullmatch(character):
        return character
    if _IS_INVISIBLE(character):
        return ""
    if (digit := unicodedata.digit(character, None)) is not None:
        return str(digit)
    if len(compatible := unicodedata.normalize("NFKC", character)) == 1 and compatible != character:
        return compatible
    letter = _LETTER_NAME.search(unicodedata.name(character, ""))
    return letter[1].lower() if letter else character
