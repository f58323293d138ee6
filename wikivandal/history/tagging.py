"""Tells marking a page as junk from working on it."""

import re
from collections.abc import Iterable

from wikivandal.history.words import split_words


def only_tags_or_blanks(old: bytes, new: bytes, category_names: Iterable[str]) -> bool:
    """A tag is a short template on one line. A move, a redirect or a partial removal shows that the page is wanted."""
    categories = "|".join(map(re.escape, category_names))
    marks = re.compile(
        rf"\{{\{{[^{{}}\n]{{1,120}}\}}\}}|\[\[ *(?:{categories}) *:[^\[\]\n]{{1,255}}\]\]|</?noinclude>", re.IGNORECASE
    )
    before, after = (split_words(marks.sub(" ", text.decode(errors="replace")).encode()) for text in (old, new))
    return not after or (len(new) > len(old) and after == before)
