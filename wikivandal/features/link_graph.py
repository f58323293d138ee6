"""How two pages were related at a given time: by links, and by categories."""

from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

NEAR_HOPS = 3
_MOST_PAGES_SEARCHED = 2000
_MOST_PAGES_KEPT = 50_000


class PageLinks(NamedTuple):
    """Each link and category with the time, in seconds, at which it was first added."""

    pages: Mapping[str, float]
    categories: Mapping[str, float]


_NO_LINKS = PageLinks({}, {})


class LinkGraph:
    def __init__(self, fetch: Callable[[Collection[str]], Mapping[str, PageLinks]]) -> None:
        self._fetch = fetch
        self._pages: dict[str, PageLinks] = {}

    def load(self, titles: Collection[str]) -> None:
        if len(self._pages) > _MOST_PAGES_KEPT:
            self._pages.clear()
        if missing := {title for title in titles if title not in self._pages}:
            self._pages |= dict.fromkeys(missing, _NO_LINKS) | dict(self._fetch(missing))

    def categories(self, title: str, time: float) -> set[str]:
        self.load([title])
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
