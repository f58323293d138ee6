"""No route reads more than its limit, and none reads a large body for a stranger."""

import asyncio
import json

import httpx
import pytest
from fastapi import Request

from tests.web.test_pages import OWN_PAGE
from wikivandal.web import review
from wikivandal.web.bodies import SMALL_BODY_BYTES, read_body
from wikivandal.web.login import create_app_with_login
from wikivandal.web.scores import ScoreRoutes

CHUNK = b"[]," * 1000


def send(app, path, chunks=10_000, headers=OWN_PAGE, **options):
    """Returns the reply, and how many bytes of the body the app has asked for."""
    taken = []

    async def body():
        for _ in range(chunks):
            taken.append(len(CHUNK))
            yield CHUNK

    async def post():
        async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://127.0.0.1") as client:
            return await client.post(path, headers=headers, **options or {"content": body()})

    return asyncio.run(post()), sum(taken)


@pytest.fixture
def served(workspace):
    ScoreRoutes(workspace).add_to(app := create_app_with_login(workspace, "key"))
    return app


def plugin(workspace, may_decide=True):
    return review.create_app(lambda: workspace, lambda: review.Patroller("pat", may_decide))


def test_nothing_is_read_of_one_who_may_not_decide(served, workspace):
    for app, path, headers, status in (
        (served, "/decisions", OWN_PAGE, 401),
        (served, "/logout", OWN_PAGE, 401),
        (plugin(workspace, may_decide=False), "/decisions", OWN_PAGE, 403),
        (plugin(workspace), "/decisions", {}, 403),
    ):
        reply, taken = send(app, path, headers=headers)
        assert (reply.status_code, taken) == (status, 0)


def test_every_route_stops_at_its_limit_whether_or_not_a_length_is_announced(served, workspace):
    @served.post("/plain")
    def declares_a_body(given: list[int]): ...

    @served.post("/large")
    async def asks_for_more(request: Request):
        return len(await read_body(request, 5_000_000))

    assert send(served, "/large", 1000)[0].json() == 3_000_000
    form = OWN_PAGE | {"Content-Type": "application/x-www-form-urlencoded"}
    for app, path, limit in (
        (served, "/large", 5_000_000),
        (served, "/login", SMALL_BODY_BYTES),
        (served, "/plain", SMALL_BODY_BYTES),
        (served, "/v1/models/my_wiki-damaging:predict", SMALL_BODY_BYTES),
        (plugin(workspace), "/decisions", 3_000_000),
    ):
        reply, taken = send(app, path, headers=form)
        assert reply.status_code == 413 and limit < taken <= limit + len(CHUNK), path
        reply, taken = send(app, path, headers=form | {"Content-Length": "30000000"})
        assert (reply.status_code, taken) == (413, 0), path
    assert list(send(served, "/v1/models/my_wiki-damaging:predict")[0].json()) == ["error"]


def test_the_largest_bulk_decision_is_read_and_a_wrong_one_is_refused_briefly(workspace):
    most = {"cases": {"e1": "old"}, "editors": [str(-(1 << 63))] * 10_000, "pointers": ["n" * 250] * 10_000}
    assert send(plugin(workspace), "/decisions", json=most)[0].status_code == 409
    too_many = json.dumps({"cases": {f"e{number}": "" for number in range(1001)}})
    for wrong in ("", "[", b"\xff", "[" * 5000, json.dumps([[]] * 10_000), '{"cases": {"x": ""}}', too_many):
        reply, _ = send(plugin(workspace), "/decisions", content=wrong)
        assert reply.status_code == 422 and len(reply.text) < 20_000
