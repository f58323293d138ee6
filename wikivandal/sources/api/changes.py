"""A wiki's changes as they are made, by polling recentchanges."""

import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple, Protocol

from wikivandal.records import Window
from wikivandal.sources.api.client import Reply, WikiClient
from wikivandal.sources.api.parameters import time_range

MOST_CHANGES = 2000
OVERLAP = timedelta(seconds=60)
"""A row is written after its edit, and so can land behind our position."""

_SHORT_OVERLAP = timedelta(seconds=3)
_POLLS_A_FULL_OVERLAP = 15
_POLL_SECONDS = 1


class Change(NamedTuple):
    rev_id: int
    """0 for an entry of a log."""
    parent_id: int
    editor: str


class Heard(NamedTuple):
    changes: list[Change]
    until: datetime
    position: str | None = None


class Feed(Protocol):
    def next(self) -> Heard:
        """Waits about a second at most, while the source is up. A change may come twice."""

    def close(self) -> None: ...


class RecentChanges:
    def __init__(self, wiki: WikiClient, since: datetime) -> None:
        self._wiki, self._until = wiki, since
        self._seen: dict[int, datetime] = {}
        self._polls, self._due = 0, 0.0

    def next(self) -> Heard:
        time.sleep(max(0, self._due - time.monotonic()))
        self._due = time.monotonic() + _POLL_SECONDS
        overlap = _SHORT_OVERLAP if self._polls % _POLLS_A_FULL_OVERLAP else OVERLAP
        changes = []
        for row in self._rows(self._until - overlap):
            self._until = max(self._until, saved_at := datetime.fromisoformat(row["timestamp"]))
            if "rcid" in row and row["rcid"] not in self._seen:
                self._seen[row["rcid"]] = saved_at
                rev_id = 0 if row["type"] == "log" else row.get("revid", 0)
                changes.append(Change(rev_id, rev_id and row.get("old_revid", 0), row.get("user", "")))
            if len(changes) >= MOST_CHANGES:
                break
        self._seen = {key: each for key, each in self._seen.items() if each >= self._until - 2 * OVERLAP}
        self._polls += 1
        return Heard(changes, self._until)

    def close(self) -> None:
        self._seen.clear()

    def _rows(self, since: datetime) -> Iterator[Reply]:
        """The last holds only the wiki's time, so that a quiet wiki does not seem to lag."""
        options = {"rctype": "edit|new|log", "rcprop": "ids|timestamp|user", **time_range("rc", Window(since))}
        times = []
        for reply in self._wiki.query(list="recentchanges", curtimestamp=True, **options):
            times.append(reply.get("curtimestamp"))
            yield from reply.get("recentchanges", [])
        if times[0]:
            yield {"timestamp": times[0]}
