"""The links that an edit adds. Patterns rather than a parser, because this runs on every edit."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from wikivandal.history.titles import distinct_exact_titles, distinct_titles

WIKILINK = re.compile(r"\[\[([^\[\]|{}<>\n]{1,255})(?=\||\]\])")
_HOST = re.compile(r"(?:www\.)?([\w-]{1,63}(?:\.[\w-]{1,63}){1,8})", re.IGNORECASE)
# Opens with the slashes, which `re` can skip to, and then looks back for the scheme.
_URL = re.compile(r"//(?:(?<=((?ai:http):)//)|(?<=((?ai:https):)//)|(?<=\[//))([^\s\]|<>\"}]{1,2000})")
_LANGUAGE_LINK = re.compile(r"(?:[a-z]{2,3}(?:-[a-z-]+)?|simple):")


class AddedLinks(NamedTuple):
    pages: list[str]
    categories: list[str]
    domains: list[str]
    """One for each new address, so a domain may repeat."""


def added_links(
    added: Sequence[bytes],
    dropped: Sequence[bytes],
    category_prefixes: Collection[str],
    is_case_sensitive: bool = False,
) -> AddedLinks:
    """What the added lines link to and the dropped lines did not. The prefixes are in lower case."""
    new, old = b"\n".join(added).decode(errors="replace"), b"\n".join(dropped).decode(errors="replace")
    pages, categories = [], []
    for target in _only_new(WIKILINK, new, old):
        if ":" not in target:
            pages.append(target)
            continue
        prefix, _, name = target.partition(":")
        if prefix.strip().lower() in category_prefixes:
            categories.append(name)
        elif not _LANGUAGE_LINK.match(target):
            pages.append(target.lstrip(": "))
    domains = [host[1].lower() for *_, address in _only_new(_URL, new, old) if (host := _HOST.match(address))]
    distinct = distinct_exact_titles if is_case_sensitive else distinct_titles
    return AddedLinks(distinct(pages), distinct(categories), sorted(domains))


def _only_new(pattern: re.Pattern[str], new: str, old: str) -> Iterable[Any]:
    found = pattern.findall(new)
    return found and set(found).difference(pattern.findall(old))
