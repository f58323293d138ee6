"""The links that an edit adds. Patterns rather than a parser, because this runs on every edit."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from wikivandal.history.titles import normalize_title

_WIKILINK = re.compile(r"\[\[([^\[\]|{}<>\n]{1,255})(?=\||\]\])")
_HOST = re.compile(r"(?:https?:|\[)//(?:www\.)?([\w-]{1,63}(?:\.[\w-]{1,63}){1,8})", re.IGNORECASE)
# Spelt out, since ignoring case keeps `re` from skipping to the first letter.
_URL = re.compile(r"(?:[hH][tT][tT][pP][sS]?:|\[)//[^\s\]|<>\"}]{1,2000}")
_LANGUAGE_LINK = re.compile(r"(?:[a-z]{2,3}(?:-[a-z-]+)?|simple):")


class AddedLinks(NamedTuple):
    pages: list[str]
    categories: list[str]
    domains: list[str]
    """One for each new address, so a domain may repeat."""


def added_links(added: Sequence[bytes], dropped: Sequence[bytes], category_prefixes: Collection[str]) -> AddedLinks:
    """What the added lines link to and the dropped lines did not. The prefixes are in lower case."""
    new, old = b"\n".join(added).decode(errors="replace"), b"\n".join(dropped).decode(errors="replace")
    pages, categories = set(), set()
    for target in set(_WIKILINK.findall(new)).difference(_WIKILINK.findall(old)):
        if ":" not in target:
            pages.add(normalize_title(target))
            continue
        prefix, _, name = target.partition(":")
        if prefix.strip().lower() in category_prefixes:
            categories.add(normalize_title(name))
        elif not _LANGUAGE_LINK.match(target):
            pages.add(normalize_title(target.lstrip(": ")))
    urls = set(_URL.findall(new)).difference(_URL.findall(old)) if "//" in new else ()
    domains = [host[1].lower() for url in urls if (host := _HOST.match(url))]
    return AddedLinks(sorted(pages - {""}), sorted(categories - {""}), sorted(domains))
