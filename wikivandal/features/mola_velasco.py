"""The text features of Mola-Velasco's Table 1 (PAN 2010). Its other two are in edit_context."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from wikivandal.features.catalog import Catalog, count, number, share
from wikivandal.features.text_change import TextChange
from wikivandal.features.word_lists import WordLists

# Character measures read this much of an insertion, which bounds the cost of a pasted book.
SAMPLE_CHARACTERS = 600

_DOUBLE = re.compile(r"(.)\1")
_RUN = re.compile(r"((.)\2\2+)")
_UNEXPECTED_LETTER = 1e-4
_LISTS = {
    "vulgar": "vulgar or offensive words",
    "pronoun": "words such as I and you",
    "biased": "biased words",
    "sex": "words about sex",
    "bad": "slang and misspellings",
    "good": "wiki markup",
    "all": "words that vandals favour",
}

FEATURES: Catalog = {
    "upper_to_lower": number("capitals to each small letter added"),
    "upper_to_all": share("capitals among the letters added"),
    "digit_ratio": share("digits in what was added"),
    "non_alphanumeric_ratio": share("punctuation and symbols in what was added"),
    "character_diversity": number("repetition of characters in what was added"),
    "character_distribution": number("oddness of the mix of letters added"),
    "compressibility": number("repetitiveness of what was added"),
    "size_increment": count("change of size, in bytes"),
    "size_ratio": share("size of the page, against before"),
    "average_term_frequency": share("how common the added words are on the page"),
    "longest_word": count("length of the longest word added"),
    "longest_character_sequence": count("longest run of one character"),
    **{f"{name}_frequency": share(f"{words} in what was added") for name, words in _LISTS.items()},
    **{f"{name}_impact": share(f"rise in {words} on the page") for name, words in _LISTS.items()},
}
PAPER_FEATURES = ("anonymous", "comment_length", *FEATURES)

_LIST_KEYS = [(f"{name}_frequency", f"{name}_impact") for name in _LISTS]


def measure(change: TextChange, lists: WordLists) -> dict[str, float]:
    text = " ".join(change.inserted[:SAMPLE_CHARACTERS])[:SAMPLE_CHARACTERS]
    characters = Counter(text)
    length = len(text) - characters.pop(" ", 0)
    upper = lower = digits = symbols = 0
    for character, times in characters.items():
        if character.islower():
            lower += times
        elif character.isupper():
            upper += times
        elif character.isdigit():
            digits += times
        elif not character.isalpha():
            symbols += times
    words = len(change.inserted)
    values = {
        "upper_to_lower": (1 + upper) / (1 + lower),
        "upper_to_all": (1 + upper) / (1 + lower + upper),
        "digit_ratio": (1 + digits) / (1 + length),
        "non_alphanumeric_ratio": (1 + symbols) / (1 + length),
        "character_diversity": length ** (1 / len(characters)) if characters else math.nan,
        "character_distribution": _divergence(characters, lists.letter_shares),
        "compressibility": len(text) / lzw_codes(text) if text else math.nan,
        "size_increment": change.new_size - change.old_size,
        "size_ratio": (1 + change.new_size) / (1 + change.old_size),
        "average_term_frequency": change.inserted_frequency / words if words else math.nan,
        "longest_word": max(map(len, change.inserted), default=0),
        "longest_character_sequence": _longest_run(text),
    }
    counts = (change.inserted_counts, change.removed_counts, change.old_counts)
    for (frequency, impact), added, removed, before in zip(_LIST_KEYS, *map(_paper_lists, counts), strict=True):
        values[frequency] = added / words if words else 0
        values[impact] = (added - removed) / (1 + before)
    return values


def lzw_codes(text: str) -> int:
    """The number of codes that LZW would write."""
    phrases: set[str] = set()
    current = text[0]
    for character in text[1:]:
        current += character
        if current not in phrases:
            phrases.add(current)
            current = character
    return len(phrases) + 1


def _longest_run(text: str) -> int:
    if not (double := _DOUBLE.search(text)):
        return min(len(text), 1)
    return max([len(run) for run, _ in _RUN.findall(text, double.start())], default=2)


def _paper_lists(counts: Sequence[int]) -> list[int]:
    return [*counts[:6], sum(counts[:5])]


def _divergence(characters: Counter[str], expected: dict[str, float]) -> float:
    """Kullback-Leibler divergence of the letters from those of the wiki's language."""
    if not expected:
        return math.nan
    letters: dict[str, int] = {}
    for character, times in characters.items():
        if character.isalpha():
            letters[character.lower()] = letters.get(character.lower(), 0) + times
    if not (total := sum(letters.values())):
        return math.nan
    terms = (n * math.log(n / total / expected.get(letter, _UNEXPECTED_LETTER)) for letter, n in letters.items())
    return sum(terms) / total
