"""Tells marking a page as junk from working on it."""

import re
from collections.abc import Iterable

# Short, on one line, with two parameters at most. With a colon it would show another page.
_TAG = r"\{\{(?![^|}]*redirect)[^{}|:\n]{1,40}(?:\|[^{}|\n]{0,80}){0,2}\}\}|</?noinclude>"


def only_tags_or_blanks(old: bytes, new: bytes, category_names: Iterable[str]) -> bool:
    """A move, a redirect or a partial removal shows that the page is wanted."""
    categories = "|".join(map(re.escape, category_names))
    marks = re.compile(rf"{_TAG}|\[\[ *(?:{categories}) *:[^\[\]\n]{{1,255}}\]\]", re.IGNORECASE)
    before, after = (marks.sub(" ", text.decode(errors="replace")).split() for text in (old, new))
    return not after or (len(new) > len(old) and after == before)
