"""A wiki's changes as they are made, from Wikimedia's EventStreams. While that is not to be had, they are polled."""

import json
import logging
import queue
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from threading import Event, Thread
from typing import Any

import requests
from requests_sse import EventSource, InvalidContentTypeError, InvalidStatusCodeError, ReadyState
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

from wikivandal.errors import WikivandalError
from wikivandal.sources.api.access import WikiAccess
from wikivandal.sources.api.changes import MOST_CHANGES, OVERLAP, Change, Feed, Heard
from wikivandal.sources.api.client import Limiter

log = logging.getLogger(__name__)

WIKIMEDIA_STREAM = "https://stream.wikimedia.org/v2/stream/recentchange"

_GATHERING_SECONDS = 1
_BREAKS_BEFORE_POLLING = 3
_WAIT_AFTER_REFUSAL_SECONDS = 60
_LONGEST_WAIT_SECONDS = 900
_LONGEST_RETRY_AFTER_SECONDS = 24 * 3600
# When this is full, the reader waits, and the rest stays on the server.
_MOST_WAITING = 50_000


@dataclass
class Backoff:
    """Outlives a feed, so that opening a new one does not cut short a wait that the server asked for."""

    failures: int = 0
    """Since the last event."""
    not_before: float = 0
    is_down: bool = False

    def note(self, error: Exception) -> float:
        """Returns the seconds to wait."""
        self.failures += 1
        doubling = 2 ** min(self.failures - 1, 10)
        if isinstance(error, InvalidStatusCodeError | InvalidContentTypeError):
            own_wait = min(_WAIT_AFTER_REFUSAL_SECONDS * doubling, _LONGEST_WAIT_SECONDS)
            wait, self.is_down = _retry_after(error.response) or own_wait, True
        else:
            wait = min(doubling - 1, _LONGEST_WAIT_SECONDS)
            self.is_down |= self.failures >= _BREAKS_BEFORE_POLLING
        self.not_before = time.monotonic() + wait
        return wait


class EventStream:
    def __init__(
        self,
        access: WikiAccess,
        limiter: Limiter,
        wiki_id: str,
        start: Heard,
        backoff: Backoff,
        open_polling: Callable[[datetime], Feed],
    ) -> None:
        self._access, self._limiter, self._wiki_id = access, limiter, wiki_id
        self._last, self._backoff, self._open_polling = start, backoff, open_polling
        self._polling: Feed | None = None
        self._events: queue.Queue[Heard] = queue.Queue(_MOST_WAITING)
        self._is_closed = Event()
        self._position = start.position
        self._fault = WikivandalError("The stream's reader has stopped.")
        self._reader = Thread(target=self._read, daemon=True)
        self._reader.start()

    def next(self) -> Heard:
        if not self._reader.is_alive() and self._events.empty():
            raise self._fault
        if self._backoff.is_down and self._events.empty():
            return self._poll()
        self._stop_polling()
        if self._events.qsize() < MOST_CHANGES:
            self._is_closed.wait(_GATHERING_SECONDS)
        changes: list[Change] = []
        with suppress(queue.Empty):
            while len(changes) < MOST_CHANGES:
                event = self._events.get_nowait()
                changes += event.changes
                self._last = event._replace(until=max(event.until, self._last.until))
        return self._last._replace(changes=changes)

    def close(self) -> None:
        self._is_closed.set()
        self._stop_polling()

    def _poll(self) -> Heard:
        self._polling = self._polling or self._open_polling(self._last.until)
        self._last = self._polling.next()
        # From its old position, the stream would repeat all that polling has brought.
        self._position = None
        return self._last

    def _stop_polling(self) -> None:
        if self._polling:
            self._polling.close()
            self._polling = None

    def _read(self) -> None:
        """The server cuts each connection after a while."""
        while not self._is_closed.wait(max(0, self._backoff.not_before - time.monotonic())):
            try:
                self._read_one_connection()
            except (requests.RequestException, UnicodeDecodeError) as error:
                wait = self._backoff.note(error)
                level = logging.WARNING if self._backoff.is_down or self._backoff.failures > 1 else logging.DEBUG
                plan = "polling recentchanges, and trying" if self._backoff.is_down else "trying"
                log.log(level, "The stream at %s %s; %s again in %.0f s.", self._access.host, _told(error), plan, wait)
            except WikivandalError as error:
                # The limiter's database is down. `next` raises this.
                self._fault = error
                return

    def _read_one_connection(self) -> None:
        def break_off() -> None:
            """Left alone, the library would connect again without asking the limiter."""
            # Once it is closed, it raises an error of its own, which tells the cause.
            if source.ready_state != ReadyState.CLOSED:
                raise requests.ConnectionError

        # The turn is not held while connecting, or a silent stream would hold up the polling.
        with self._limiter.turn():
            since = self._last.until - OVERLAP
        source = EventSource(
            self._access.url,
            max_connect_retry=0,
            timeout=self._access.timeout,
            on_error=break_off,
            latest_event_id=self._position,
            params={"since": f"{since:%Y-%m-%dT%H:%M:%SZ}"},
            headers={"User-Agent": self._access.user_agent},
        )
        with closing(source):
            source.connect()
            for event in source:
                if self._is_closed.is_set():
                    return
                if heard := event.type in ("message", None) and self._heard(event.data, event.last_event_id):
                    if self._backoff.is_down:
                        log.info("The stream at %s is back.", self._access.host)
                    self._backoff.failures, self._backoff.is_down, self._position = 0, False, heard.position
                    self._hand_over(heard)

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


def _told(error: Exception) -> str:
    if isinstance(error, InvalidStatusCodeError):
        advice = ". Check WIKIVANDAL_CONTACT and WIKIVANDAL_STREAM_URL" if error.status_code in (401, 403, 404) else ""
        return f"refuses us (HTTP {error.status_code}{advice})"
    if isinstance(error, InvalidContentTypeError):
        return "is no stream of events (check WIKIVANDAL_STREAM_URL)"
    return f"broke off ({type(error).__name__})"


def _retry_after(response: requests.Response | None) -> float | None:
    """None unless the server names a time that can be read."""
    header = "" if response is None else response.headers.get("Retry-After", "")
    try:
        return min(Retry().parse_retry_after(header), _LONGEST_RETRY_AFTER_SECONDS)
    except (InvalidHeader, ValueError, OverflowError):
        return None
