"""The links that an edit adds. Patterns rather than a parser, because this runs on every edit."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from wikivandal.history.addresses import new_hosts
from wikivandal.history.titles import distinct_exact_titles, distinct_titles
from wikivandal.hosts import without_www

WIKILINK = re.compile(r"\[\[([^\[\]|{}<>\n]{1,255})(?=\||\]\])")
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
    targets = WIKILINK.findall(new)
    for target in targets and set(targets).difference(WIKILINK.findall(old)):
        if ":" not in target:
            pages.append(target)
            continue
        prefix, _, name = target.partition(":")
        if prefix.strip().lower() in category_prefixes:
            categories.append(name)
        elif not _LANGUAGE_LINK.match(target):
            pages.append(target.lstrip(": "))
    domains = sorted(map(without_www, new_hosts(new, old)))
    distinct = distinct_exact_titles if is_case_sensitive else distinct_titles
    return AddedLinks(distinct(pages), distinct(categories), domains)
