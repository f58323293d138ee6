"""Labels as corpora spell them."""

from wikivandal.errors import InputError
from wikivandal.sources.files.tabular import parse_flag

_SPELLINGS = {
    "vandal": ("vandal", "vandals", "vandalism"),
    "spammer": ("spammer", "spammers", "spam"),
    "benign": ("benign", "regular", "good", "ham"),
}
_LABELS = {spelling: label for label, spellings in _SPELLINGS.items() for spelling in spellings}
UNKNOWN_CELLS = frozenset(["", "-", "?", "na", "n/a", "nan", "null", "none"])


def label_named(word: str) -> str | None:
    return _LABELS.get(word.lower())


def parse_label(value: str) -> str | None:
    """vandal, spammer, benign, or `positive` for a bare yes. None for an empty cell."""
    if value.lower() in UNKNOWN_CELLS:
        return None
    try:
        return label_named(value) or ("positive" if parse_flag(value) else "benign")
    except InputError:
        raise InputError(f"{value[:40]!r} is no label; use vandal, spammer or benign, or 1 and 0") from None
