"""Blanks the parts of wikitext that do not count. A full parser can be made to take minutes over a small page."""

import re

STRUCK = "\x01"

_OPENING = re.compile(r"<(?:!--|(s|strike|del|nowiki|pre)(?:\s[^<>]{0,200})?(?<!/)>)", re.IGNORECASE)
_STRIKING_TAGS = {"s", "strike", "del"}


def without_inert_text(wikitext: str) -> str:
    """Less comments, literal text and struck text, which leaves STRUCK. Only comments take their line breaks along."""
    kept, position, unclosed = [], 0, set()
    for opening in _OPENING.finditer(wikitext):
        tag = (opening[1] or "").lower()
        if opening.start() < position or tag in unclosed:
            continue
        if not (ending := _ending(wikitext, tag, opening.end())):
            unclosed.add(tag)
            continue
        lines = wikitext.count("\n", opening.end(), ending.start()) if tag else 0
        kept += [wikitext[position : opening.start()], STRUCK * (tag in _STRIKING_TAGS), "\n" * lines]
        position = ending.end()
    return "".join([*kept, wikitext[position:]])


def _ending(wikitext: str, tag: str, start: int) -> re.Match[str] | None:
    """A second <s> on the same line has lost its slash, and must not strike the lines that follow."""
    if tag in _STRIKING_TAGS:
        either = re.compile(rf"</?{tag}\s*>", re.IGNORECASE).search(wikitext, start)
        if not either or wikitext.find("\n", start, either.start()) < 0:
            return either
    return re.compile(rf"</{tag}\s*>" if tag else "-->", re.IGNORECASE).search(wikitext, start)
