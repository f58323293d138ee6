"""The one reader of web addresses in wikitext. It cuts them out as MediaWiki does, and finds hosts as a browser does.

It sees changed lines and expands no templates. So it also reads addresses that a comment or <nowiki> keeps from being
links, and it ends an address at the bar or brace that would end a template's argument.
"""

import html
import re
from typing import NamedTuple

from wikivandal.hosts import host_at, plain_host

VERSION = 2
"""Raised when the same text gives other hosts than it did."""

# MediaWiki's EXT_LINK_URL_CLASS.
_ENDS = r'\[\]<>"\x00-\x20\x7f\xa0\u1680\u2000-\u200a\u202f\u205f\u3000\ufffd'
# Opens with the slashes, which `re` can skip to, and then looks back for the scheme.
_ADDRESS = re.compile(
    r"//(?:(?<=((?ai:https):)//)|(?<=((?ai:http):)//)|(?<=\[//))(?!(?ai:https?):/)"
    rf"((?:\[[0-9A-Fa-f:.]++\]|[^{_ENDS}|}}])[^{_ENDS}|}}]*+)"
)
# Inside a link's brackets, a bar or brace may be part of a user name.
_BARRED_USER = re.compile(rf"(\[(?ai:https?:)?//)([^{_ENDS}/?#\\|}}]*+[|}}][^{_ENDS}/?#\\]*@)")
_VANISHING = r"<(?:!--.*?(?:-->|\Z)|(?i:includeonly>.*?(?:</includeonly>|\Z)|/?(?:noinclude|onlyinclude) ?/?>))"
_VANISHING_RUN = re.compile(f"{_VANISHING}(?:{_VANISHING})*+", re.DOTALL)
_INSIDE_ADDRESS = re.compile(rf"[^{_ENDS}|}}]{{2}}|\[[Hh/]")
_ENTITY = re.compile(r"&(?:#[0-9]{1,99}|#[Xx][0-9A-Fa-f]{1,99}|[A-Za-z0-9]{1,32});")
# Quote marks that make italics end an address, as do these entities.
_MARKUP = re.compile(r"''|&[lg]t;")
# What Sanitizer::cleanUrl takes out of a host. Browsers drop only some of it.
_INVISIBLE = re.compile(
    r"[\x85\xad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180e\u200b-\u200f\u2028-\u202e\u2060-\u206f\u3164"
    r"\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufff8\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U000e0000-\U000e0fff]"
)
_UP_TO_PATH = re.compile(r"/*(?:[^/?#\\]*@)?(?:[\w.%-]|&#\w+;)*")


class Link(NamedTuple):
    address: str
    """As written, with its scheme."""
    host: str
    path: str
    """All that follows the host."""
    text: str
    start: int
    end: int
    """The address's place in `text`, which lacks the comments that stood inside addresses."""


def read_links(wikitext: str) -> list[Link]:
    text, links = _as_parsed(wikitext), []
    for found in _ADDRESS.finditer(text):
        location = found[3]
        if host := plain_host(location):
            path = location[len(host) :]
        elif host := _decoded_host(location):
            path = _UP_TO_PATH.sub("", location, count=1)
        else:
            continue
        start, end = found.start() - len(found[1] or found[2] or ""), found.end()
        links.append(Link(text[start:end], host, path, text, start, end))
    return links


def addresses(wikitext: str) -> set[str]:
    """As written. Faster than `read_links`, since no host is looked for."""
    return {f"{https}{http}//{location}" for https, http, location in _ADDRESS.findall(_as_parsed(wikitext))}


def new_hosts(new: str, old: str) -> list[str]:
    """One for each address that only the new text has."""
    if not (found := _ADDRESS.findall(_as_parsed(new))):
        return []
    only_new = set(found).difference(_ADDRESS.findall(_as_parsed(old)))
    return [host for _, _, location in only_new if (host := plain_host(location) or _decoded_host(location))]


def _decoded_host(location: str) -> str | None:
    decoded = _ENTITY.sub(lambda entity: html.unescape(entity[0]), _MARKUP.split(location, maxsplit=1)[0])
    return host_at(_INVISIBLE.sub("", decoded))


def _as_parsed(text: str) -> str:
    """With each address in one piece."""
    if "/" not in text:
        return ""
    if "<" in text and _VANISHING_RUN.search(text):
        text = _without_vanishing_markup(text)
    if "@" in text:
        text = _BARRED_USER.sub(lambda found: found[1] + found[2].replace("|", "%7C").replace("}", "%7D"), text)
    return text


def _without_vanishing_markup(text: str) -> str:
    # What only looks like a comment, as inside <nowiki>, must not hide a link. So it moves to the end.
    moved = []

    def replacement(found: re.Match[str]) -> str:
        start, end = found.span()
        if not _INSIDE_ADDRESS.fullmatch(text[start - 1 : start] + text[end : end + 1]):
            return found[0]
        moved.append(found[0])
        return ""

    return "\n".join([_VANISHING_RUN.sub(replacement, text), *moved])
