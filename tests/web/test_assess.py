"""POST /v1/assess. The shipped starters on made-up changes show that the parts fit, and nothing about accuracy."""

import pytest
from fastapi.testclient import TestClient

from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.wikis import CRUDE, rows
from wikivandal.store.patrol.review import decide
from wikivandal.web.assess import AssessRoute
from wikivandal.web.login import create_app_with_login

SPAM = {"title": "user:TracyJhw04", "editor": "TracyJhw04", "summary": "", "old": ""}
SPAM["new"] = BIOGRAPHY.format("Tracy", "www.lucky-spins.com")
ROWS = "SELECT (SELECT count(*) FROM store.revisions), (SELECT count(*) FROM store.editors), count(*) FROM store.pages"


def caller(workspace):
    AssessRoute(workspace).add_to(app := create_app_with_login(workspace, "key"))
    return TestClient(app, headers={"Authorization": "Bearer sesame"})


@pytest.fixture(scope="module")
def wiki():
    (wiki := Wiki()).append("Okke", 0, " It is old.")
    return wiki


@pytest.fixture(scope="module")
def classified(wiki, new_workspace):
    return wiki.classified(new_workspace(gate_token="sesame", local_training=False))


@pytest.fixture(scope="module")
def route(classified):
    return caller(classified)


def test_spam_vandalism_and_honest_work_are_told_apart_and_nothing_is_stored(wiki, classified, route):
    before, title = rows(classified, ROWS), wiki.titles[1]
    edit = {"title": title, "editor": "192.0.2.1", "old": wiki.text(title)}
    changes = (SPAM, edit | {"new": CRUDE}, edit | {"editor": "ann", "new": wiki.text(title) + " It is old."})
    spam, crude, honest = (route.post("/v1/assess", json=each).json() for each in changes)
    assert spam["spam"] > 0.9 and spam["verdict"] == "spammer" and "for lucky-spins.com" in spam["reasons"][0]
    assert crude["vandalism"] > 0.9 > 0.1 > crude["spam"] and "YOU ALL SUCK" in crude["reasons"][0]
    assert max(honest["spam"], honest["vandalism"]) < 0.05 and honest["verdict"] == "benign"
    assert rows(classified, ROWS) == before


def test_a_patrollers_decision_outranks_the_verdict(classified, route):
    with classified.database.transaction() as connection:
        decide(connection, "Okke", "spammer", "someone")
    answer = route.post("/v1/assess", json=SPAM | {"editor": "Okke", "new": "Hello."}).json()
    assert (answer["spam"], answer["reasons"][0]) == (1, "A patroller confirmed this as spam.")


def test_a_browsers_line_breaks_change_nothing(route):
    plain, typed = (SPAM | {"new": f"One.{end}{end}Two.{last}"} for end, last in (("\n", ""), ("\r\n", " \r\n")))
    assert route.post("/v1/assess", json=plain).json() == route.post("/v1/assess", json=typed).json()


def test_it_works_before_anything_is_loaded(new_workspace):
    assert caller(new_workspace(gate_token="sesame")).post("/v1/assess", json=SPAM).json()["verdict"] == "spammer"


@pytest.mark.parametrize("header", ["", "sesame", "Bearer", "Bearer sesam", "Basic sesame", b"Bearer \xe9"])
def test_it_needs_the_token(route, header):
    assert route.post("/v1/assess", json=SPAM, headers={"Authorization": header}).status_code == 401


def test_it_is_off_without_a_token(workspace):
    reply = caller(workspace).post("/v1/assess", json=SPAM, headers={"Authorization": "Bearer "})
    assert reply.status_code == 403 and "gate_token" in reply.text


@pytest.mark.parametrize(
    ("body", "status", "named"),
    [
        ("[", 400, "The body"),
        ('{"title": "A", "editor": "B"}', 400, "new: Field required"),
        ('{"title": "A\\u0000", "editor": "B", "new": ""}', 400, "title: It must not be empty"),
        ('{"title": "A", "editor": " _", "new": ""}', 400, "editor: It must not be empty"),
        ('{"title": "A", "editor": "B", "new": "\\ud800"}', 400, "The body"),
        ('{"title": "A\'; --", "editor": "B%s", "old": "\\u0000", "new": "\\u0000 http://a\\u0000.b"}', 200, "spam"),
        (" " * 14_000_000, 413, "longer than"),
    ],
    ids=range(7),
)
def test_a_bad_request_is_told_its_fault(route, body, status, named):
    reply = route.post("/v1/assess", content=body)
    assert reply.status_code == status and named in reply.text
