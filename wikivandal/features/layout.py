"""What an edit does to the page as a whole: its title, its sections, its lists, and what covers it."""

import math
import re

from wikivandal.features.catalog import Catalog, count, flag
from wikivandal.features.contacts import Naming
from wikivandal.features.deed import lost_headings
from wikivandal.features.text_change import TextChange

_LARGEST_STYLE = 600
_STYLE = re.compile(rf"[^\"'{{}}<>]{{0,{_LARGEST_STYLE}}}")
_LIFTED = re.compile(r"position\s*:\s*(fixed|absolute)", re.IGNORECASE)
_WHOLE = r"\s*:\s*(?:(?:9\d|\d{3,})(?:%|v[wh])|\d{4,}px|\d{3,}em)"
_SPANS_WIDTH = re.compile(rf"width{_WHOLE}|inset\s*:\s*0|(?=.*left\s*:\s*0)(?=.*right\s*:\s*0)", re.I | re.S)
_SPANS_HEIGHT = re.compile(rf"height{_WHOLE}|inset\s*:\s*0|(?=.*top\s*:\s*0)(?=.*bottom\s*:\s*0)", re.I | re.S)
_ON_TOP = re.compile(r"z-index\s*:\s*\d{3,}", re.IGNORECASE)
_HUGE_PICTURE = re.compile(r"\|\s*(?:[2-9]\d{3}|\d{5,})px")
_HIDDEN_PAGE = re.compile(
    r"(?:^|[,}])\s*(?:html|body|\*|#content|#bodyContent|#mw-content-text|\.mw-body|\.mw-parser-output)\s*(?:,[^{}]{0,200})?"
    r"\{[^{}]{0,300}(?:display\s*:\s*none|visibility\s*:\s*hidden|opacity\s*:\s*0\s*[;}!])",
    re.IGNORECASE | re.MULTILINE,
)
_LISTED_LINK = re.compile(rb"\n[ *#|-][^\n]{0,80}?://")
_MOST_STYLES = 20

FEATURES: Catalog = {
    "is_move": flag("it moves the page", "it does not move the page"),
    "chosen_title_words": count("words in the title that it gave the page"),
    "covers_page": flag("its style covers or hides the whole page", "it does not cover the page"),
    "sections_removed": count("sections removed"),
    "listed_links_before": count("outside links that the page's lists had before"),
}


def measure(change: TextChange, added: str, dropped: str, old: bytes, naming: Naming) -> dict[str, float]:
    is_shorter = change.new_size < change.old_size and "=" in dropped
    return {
        "is_move": naming.is_move,
        "chosen_title_words": len(naming.title.split()) if naming.title else math.nan,
        "covers_page": _covers(added) and not _covers(dropped),
        "sections_removed": len(lost_headings(change)) if is_shorter else 0,
        "listed_links_before": len(_LISTED_LINK.findall(old)) if "://" in added else math.nan,
    }


def _covers(text: str) -> bool:
    """An absolute box fills only its parent, so it also needs to lie on top or hold a huge picture."""
    if ":" not in text:
        return False
    if "position" in (lower := text.lower()):
        for found, _ in zip(_LIFTED.finditer(text), range(_MOST_STYLES), strict=False):
            before = next(_STYLE.finditer(text[max(0, found.start() - _LARGEST_STYLE) : found.start()][::-1]))[0]
            style = before[::-1] + next(_STYLE.finditer(text, found.start()))[0]
            is_large = bool(_SPANS_WIDTH.search(style) and _SPANS_HEIGHT.search(style))
            has_picture = _HUGE_PICTURE.search(text, found.start(), found.start() + 2 * _LARGEST_STYLE) is not None
            if is_large + has_picture + (found[1].lower() == "fixed" or bool(_ON_TOP.search(style))) >= 2:
                return True
    may_hide = "{" in text and ("display" in lower or "visibility" in lower or "opacity" in lower)
    return may_hide and _HIDDEN_PAGE.search(text) is not None
