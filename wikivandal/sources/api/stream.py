"""A wiki's changes as they are made, from Wikimedia's EventStreams."""

import json
import logging
import queue
from contextlib import suppress
from datetime import UTC, datetime
from threading import Event, Thread
from typing import Any, NoReturn

import requests
from requests_sse import EventSource

from wikivandal.errors import WikivandalError
from wikivandal.sources.api.access import WikiAccess
from wikivandal.sources.api.changes import MOST_CHANGES, Change, Heard
from wikivandal.sources.api.client import Limiter

log = logging.getLogger(__name__)

WIKIMEDIA_STREAM = "https://stream.wikimedia.org/v2/stream/recentchange"

_GATHERING_SECONDS = 1
_LONGEST_WAIT_SECONDS = 60
# When this is full, the reader waits, and the rest stays on the server.
_MOST_WAITING = 50_000


class EventStream:
    def __init__(
        self, access: WikiAccess, limiter: Limiter, wiki_id: str, since: datetime, position: str | None
    ) -> None:
        self._access, self._limiter, self._wiki_id = access, limiter, wiki_id
        self._last = Heard([], since, position)
        self._events: queue.Queue[Heard] = queue.Queue(_MOST_WAITING)
        self._is_closed = Event()
        self._reader = Thread(target=self._read, args=[since, position], daemon=True)
        self._reader.start()

    def next(self) -> Heard:
        if self._events.qsize() < MOST_CHANGES:
            self._is_closed.wait(_GATHERING_SECONDS)
        if not self._reader.is_alive() and self._events.empty():
            raise WikivandalError("The stream's reader has stopped.")
        changes: list[Change] = []
        with suppress(queue.Empty):
            while len(changes) < MOST_CHANGES:
                event = self._events.get_nowait()
                changes += event.changes
                self._last = event._replace(until=max(event.until, self._last.until))
        return self._last._replace(changes=changes)

    def close(self) -> None:
        self._is_closed.set()

    def _read(self, since: datetime, position: str | None) -> None:
        """The server cuts each connection after a while."""
        failures = 0
        while not self._is_closed.is_set():
            source = EventSource(
                self._access.url,
                max_connect_retry=0,
                timeout=self._access.timeout,
                on_error=_break_off,
                latest_event_id=position,
                params={"since": f"{since:%Y-%m-%dT%H:%M:%SZ}"},
                headers={"User-Agent": self._access.user_agent},
            )
            try:
                with self._limiter.turn():
                    source.connect()
                for event in source:
                    if heard := event.type in ("message", None) and self._heard(event.data, event.last_event_id):
                        failures, position = 0, heard.position
                        self._hand_over(heard)
                    if self._is_closed.is_set():
                        return
            except (requests.RequestException, UnicodeDecodeError) as error:
                level = logging.WARNING if failures else logging.DEBUG
                log.log(
                    level, "The stream at %s broke off (%s); connecting again.", self._access.host, type(error).__name__
                )
                self._is_closed.wait(min(2**failures - 1, _LONGEST_WAIT_SECONDS))
                failures += 1
            finally:
                source.close()

    def _hand_over(self, heard: Heard) -> None:
        while not self._is_closed.is_set():
            with suppress(queue.Full):
                return self._events.put(heard, timeout=1)
        return None

    def _heard(self, data: str | None, position: str) -> Heard | None:
        """Other wikis' events still move our position."""
        try:
            event: dict[str, Any] = json.loads(data or "")
            if event["meta"].get("domain") == "canary":
                return None
            ids, changes = event.get("revision") or {}, []
            if event.get("wiki") == self._wiki_id and event.get("type") in ("edit", "new", "log"):
                rev_id = 0 if event["type"] == "log" else int(ids["new"])
                changes = [Change(rev_id, int(ids.get("old") or 0), str(event.get("user", "")))]
            return Heard(changes, datetime.fromisoformat(event["meta"]["dt"]).astimezone(UTC), position or None)
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            log.warning("An event of the stream cannot be read (%r), and is left to the next sweep.", error)
            return None


def _break_off() -> NoReturn:
    """Left alone, the library would connect again without asking the limiter."""
    raise requests.ConnectionError
