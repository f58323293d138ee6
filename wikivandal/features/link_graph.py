"""How two pages were related at a given time: by links, and by categories."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

NEAR_HOPS = 3
_MOST_PAGES_SEARCHED = 2000
_MOST_LINKS_KEPT = 1_000_000


class PageLinks(NamedTuple):
    """Each link and category with the time, in seconds, at which it was first added."""

    pages: Mapping[str, float]
    categories: Mapping[str, float]


_NO_LINKS = PageLinks({}, {})


@dataclass
class KnownLinks:
    """Pages that were fetched before. Most searches pass through the same ones."""

    pages: dict[str, PageLinks] = field(default_factory=dict)
    size: int = 0


class LinkGraph:
    def __init__(
        self, fetch: Callable[[Collection[str]], Mapping[str, PageLinks]], known: KnownLinks | None = None
    ) -> None:
        self._fetch, self._known = fetch, known or KnownLinks()
        self._pages = self._known.pages

    def load(self, titles: set[str]) -> None:
        if self._known.size > _MOST_LINKS_KEPT:
            self._pages.clear()
            self._known.size = 0
        if missing := titles.difference(self._pages):
            fetched = self._fetch(missing)
            self._pages |= dict.fromkeys(missing, _NO_LINKS) | dict(fetched)
            self._known.size += len(missing) + sum(len(each) for links in fetched.values() for each in links)

    def categories(self, title: str, time: float) -> set[str]:
        self.load({title})
        return {name for name, added_at in self._pages[title].categories.items() if added_at < time}

    def distance(self, start: str, goal: str, time: float) -> str:
        """near: within 3 hops. far: not so. unreachable: the links run out. unknown: no links, or too many."""
        seen, frontier = {start}, {start}
        for hop in range(NEAR_HOPS):
            if len(seen) > _MOST_PAGES_SEARCHED:
                return "unknown"
            self.load(frontier)
            links = [self._pages[title].pages for title in frontier]
            if any(each.get(goal, time) < time for each in links):
                return "near"
            frontier = set()
            for each in links:
                frontier.update([title for title, added_at in each.items() if added_at < time and title not in seen])
                if frontier and hop == NEAR_HOPS - 1:
                    return "far"
            if not frontier:
                return "unreachable" if hop else "unknown"
            seen |= frontier
        return "far"
