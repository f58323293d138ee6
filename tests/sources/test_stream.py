"""A stream that refuses us or is gone."""

import json
import time
from contextlib import closing, nullcontext
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from types import SimpleNamespace

import pytest

from tests.mediawiki import free_port, wait_until
from tests.stand_in import stand_in
from wikivandal.errors import WikivandalError
from wikivandal.settings import Settings
from wikivandal.sources.api.access import service_access
from wikivandal.sources.api.changes import Change, Heard
from wikivandal.sources.api.stream import Backoff, EventStream

START = datetime(2025, 1, 1, tzinfo=UTC)
POLLED = Heard([Change(1, 0, "Polled")], START + timedelta(hours=1))


@pytest.fixture(autouse=True)
def no_gathering(monkeypatch):
    monkeypatch.setattr("wikivandal.sources.api.stream._GATHERING_SECONDS", 0)


def feed(url, backoff, turn=nullcontext):
    access, polling = service_access(f"{url}/stream", Settings()), SimpleNamespace(next=lambda: POLLED, close=list)
    start = Heard([], START, "[old]")
    return closing(EventStream(access, SimpleNamespace(turn=turn), "enwiki", start, backoff, lambda since: polling))


def wait_for_edit_of(editor, stream):
    wait_until(lambda: editor in [change.editor for change in stream.next().changes], editor, every=0.02)


@pytest.mark.parametrize(
    ("status", "retry_after", "seconds", "told"),
    [
        (429, "3000", 3000, "HTTP 429"),
        (503, timedelta(hours=2), 7200, "HTTP 503"),
        (429, "9" * 400, None, "HTTP 429"),
        (429, "soon", 60, "HTTP 429"),
        (403, "", 60, "HTTP 403. Check WIKIVANDAL_CONTACT"),
        (200, "", 60, "no stream of events"),
    ],
)
def test_a_refusal_is_named_and_its_wait_is_kept_while_changes_are_polled(status, retry_after, seconds, told, caplog):
    if isinstance(retry_after, timedelta):
        retry_after = format_datetime(datetime.now(UTC) + retry_after, usegmt=True)
    backoff, asked, began = Backoff(), [], time.monotonic()
    with stand_in([], lambda last_id: asked.append(last_id) or (status, {"Retry-After": retry_after})) as server:
        # The follower opens a new feed after any fault.
        for _ in range(2):
            with feed(server.url, backoff) as stream:
                wait_for_edit_of("Polled", stream)
                wait_until(lambda: told in caplog.text, "the warning")
    assert asked == ["[old]"] and "broke off" not in caplog.text
    assert (seconds or 60) - 30 < backoff.not_before - began < 25 * 3600


def test_the_stream_is_taken_up_again_where_polling_ended():
    event = {"meta": {"dt": "2025-01-01T02:00:00Z"}, "wiki": "enwiki", "type": "new", "revision": {"new": 2}}
    body, is_back, served = f"id: [new]\ndata: {json.dumps(event | {'user': 'Streamed'})}\n\n".encode(), [], []

    def answer(last_id):
        if not is_back:
            return 429, {"Retry-After": "1"}
        served.append((last_id, server.paths[-1]))
        return body

    with stand_in([], answer) as server, feed(server.url, Backoff()) as stream:
        wait_for_edit_of("Polled", stream)
        is_back.append(True)
        wait_for_edit_of("Streamed", stream)
        assert stream.next().position == "[new]"
    assert served[0] == (None, "/stream?since=2025-01-01T00%3A59%3A00Z")


def test_a_stream_that_cannot_be_reached_gives_way_to_polling():
    with feed(f"http://127.0.0.1:{free_port()}", Backoff()) as stream:
        wait_for_edit_of("Polled", stream)


def test_a_fault_of_the_database_reaches_the_follower():
    def turn():
        raise WikivandalError("Cannot reach the database")

    url = f"http://127.0.0.1:{free_port()}"
    with feed(url, Backoff(), turn) as stream, pytest.raises(WikivandalError, match="the database"):
        wait_for_edit_of("Nobody", stream)
