"""The gate's answers, its record and its limits. Made-up spam shows that the parts fit, and nothing about accuracy."""

import pytest
from fastapi.testclient import TestClient

from tests.gated_wiki import allow, gate_app
from tests.mediawiki import PASSWORD
from tests.spammed_wiki import BIOGRAPHY, Wiki, follow
from tests.wikis import CRUDE, execute, rows, value
from wikivandal.assessment.gate import Signals, answer
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.cleanup import plan_cleanup
from wikivandal.pipeline.load.forget import forget
from wikivandal.policy import ACTIONS
from wikivandal.records import Redaction, editor_id
from wikivandal.store.patrol.patrollers import set_password

SPAM = BIOGRAPHY.format("Tracy", "www.lucky-spins.com")
QUESTION = "Why can I not save my page? I would be glad of some help."
FROM_THE_PAGE = {"X-Requested-With": "wikivandal"}
KEPT = "SELECT editor, added FROM store.gate_checks ORDER BY check_id"


class Gate:
    def __init__(self, workspace):
        self.workspace, self.client = workspace, TestClient(gate_app(workspace))
        with workspace.database.transaction() as connection:
            set_password(connection, "Pat", PASSWORD)
        self.client.post("/login", data={"username": "Pat", "password": PASSWORD})

    def post(self, editor, new, **more):
        change = {"title": f"User:{editor}", "editor": editor, "new": new, **more}
        return self.client.post("/v1/assess", json=change, headers={"Authorization": "Bearer sesame"})

    def action(self, editor, new, **more):
        return self.post(editor, new, **more).json()["action"]

    def decide(self, editor, label):
        return self.client.post("/held", json={"case": f"g{editor_id(editor)}", "label": label}, headers=FROM_THE_PAGE)

    def age(self, interval):
        execute(self.workspace, f"UPDATE store.gate_checks SET checked_at = checked_at - interval '{interval}'")

    def kept(self):
        with self.workspace.database.transaction() as connection:
            return connection.exec_driver_sql(KEPT).all()


@pytest.fixture(scope="module")
def wiki():
    return Wiki()


@pytest.fixture(scope="module")
def classified(wiki, new_workspace):
    return wiki.classified(new_workspace(local_training=False))


@pytest.fixture
def new_gate(classified, new_workspace):
    given = {"gate_token": "sesame", "gate_action": "refuse", "local_training": False}
    return lambda **settings: Gate(new_workspace(copy_of=classified, **given | settings))


@pytest.fixture
def gate(new_gate):
    return new_gate()


@pytest.mark.parametrize(
    ("signals", "refused", "action"),
    [
        (Signals(0.01, 0.1, False, []), None, "pass"),
        (Signals(0.01, 0.85, False, []), None, "tag"),
        (Signals(0.7, 0.1, False, ["a.example"]), None, "challenge"),
        (Signals(0, 1, False, []), None, "challenge"),
        (Signals(0, 1, False, [], gravity=0.1), None, "pass"),
        (Signals(1, 0.1, False, ["a.example"]), None, "refuse"),
        (Signals(1, 0.1, True, ["a.example"]), None, "pass"),
        (Signals(1, 0.9, True, ["a.example"]), None, "refuse"),
        (Signals(0, 0, False, ["b.example"]), ["a.example"], "challenge"),
        (Signals(0, 0, False, []), [], "challenge"),
        (Signals(0, 0, False, ["a.example"]), ["a.example"], "refuse"),
        (Signals(0.7, 0.5, False, []), [], "refuse"),
        (Signals(1, 0.1, False, []), None, "challenge"),
        (Signals(0, 1, False, ["a.example"], "benign"), ["a.example"], "pass"),
        (Signals(1, 0, True, [], "spammer"), None, "refuse"),
        (Signals(0, 0, False, [], "vandal"), None, "refuse"),
    ],
)
def test_the_answer_is_graded_and_never_stronger_than_allowed(signals, refused, action):
    expected = [*ACTIONS[: ACTIONS.index(action)], *[action] * (4 - ACTIONS.index(action))]
    assert [answer(signals, refused, strongest) for strongest in ACTIONS] == expected


def test_it_only_tags_until_it_is_allowed_more_and_keeps_no_text_that_gets_saved(gate, workspace):
    allow(gate.workspace, workspace.settings.gate_action)
    assert [gate.action("TracyJhw04", SPAM), gate.action("Okke", QUESTION)] == ["tag", "pass"]
    tagged, passed = rows(gate.workspace, "SELECT editor, page_title, action, reasons FROM gate_checks ORDER BY 1 DESC")
    assert tagged[:3] == ("TracyJhw04", "User:TracyJhw04", "tag") and "lucky-spins.com" in tagged[3]
    assert passed == ("Okke", "User:Okke", "pass", None) and gate.kept() == [("TracyJhw04", None), ("Okke", None)]


def test_a_refusal_counts_against_reworded_tries_for_a_day_and_a_challenge_does_not(gate):
    reworded = {"new": "== Sources ==\n* [[Peat]] is described at http://lucky-spins.com/peat", "title": "Peat"}
    allow(gate.workspace, "challenge")
    assert gate.action("TracyJhw04", SPAM) == "challenge"
    allow(gate.workspace, "refuse")
    assert gate.action("TracyJhw04", QUESTION) == "pass" and gate.action("TracyJhw04", **reworded) != "refuse"
    assert gate.action("TracyJhw04", SPAM) == "refuse"
    assert gate.action("TracyJhw04", QUESTION) == "challenge" and gate.action("Okke", QUESTION) == "pass"
    again = gate.post("TracyJhw04", **reworded).json()
    assert again["action"] == "refuse" and "refused an earlier try" in again["reasons"][0]
    gate.age("25 hours")
    assert gate.action("TracyJhw04", QUESTION) == "pass"


def test_a_confirmation_teaches_until_it_is_undone(gate):
    copy = {"new": "Our club now meets on Mondays. Ring +1 202 555 0143 to join.", "title": "Club"}
    before = gate.post("Okke", **copy).json()["spam"]
    assert gate.action("TracyJhw04", f"{SPAM} Call +1 202 555 0143") == "refuse"
    assert gate.post("Pia", **copy).json()["spam"] == pytest.approx(before, abs=0.2)
    assert gate.decide("TracyJhw04", "spammer").status_code == 200
    taught = gate.post("Uwe", **copy).json()
    assert taught["spam"] > 0.5 > before and "already confirmed" in " ".join(taught["reasons"])
    assert gate.decide("TracyJhw04", "benign").status_code == 409

    # The rest of the system takes a decision on someone who has no saved edit.
    classify(gate.workspace)
    assert not plan_cleanup(gate.workspace, only_confirmed=True).deletions
    assert rows(gate.workspace, "SELECT editor, decision, decided_by FROM decisions") == [
        ("TracyJhw04", "spammer", "Pat")
    ]
    with gate.workspace.database.transaction() as connection:
        batch = connection.exec_driver_sql("SELECT batch_id FROM store.decisions").scalar_one()
    assert "TracyJhw04" in gate.client.get(f"/?view=decisions&case=d{batch}").text
    gate.client.post("/undo", json={"batch": batch}, headers=FROM_THE_PAGE)
    assert gate.post("Ute", **copy).json()["spam"] < 0.5


def test_after_thirty_days_only_the_marks_of_confirmed_spam_are_left(gate):
    for name in ("TracyJhw04", "PilarKroll70"):
        gate.post(name, SPAM)
    gate.decide("TracyJhw04", "spammer")
    gate.age("29 days")
    assert "2 editors held up" in gate.client.get("/?view=held").text
    gate.age("2 days")
    assert "0 editors held up" in gate.client.get("/?view=held").text
    assert (
        rows(gate.workspace, "SELECT FROM gate_checks") == []
        and gate.decide("PilarKroll70", "benign").status_code == 409
    )
    Gate(gate.workspace).post("Okke", QUESTION)
    assert gate.kept() == [("TracyJhw04", None), ("Okke", None)]


def test_hostile_text_stays_text_on_the_review_page(gate):
    hostile = "<script>alert(1)</script>\u202e"
    gate.post(name := "Tracy<img src=x>04", f"{SPAM} {hostile}\0", summary=f"{hostile}\0", title=f"Offer {hostile}")
    gate.post(name, "", title="Call 1-800-555-0199", moved_from=hostile)
    page = gate.client.get(f"/?view=held&case=g{editor_id(name)}").text
    assert "2 edits held up" in page and "It would move" in page and "&lt;script&gt;alert" in page
    assert not any(each in page for each in ("<script>alert", "<img src=x", "\u202e"))
    assert "no longer has" in gate.client.get(f"/case?case=g{'9' * 19}").text
    assert gate.client.post("/held", json={"case": f"g{editor_id(name)}", "label": "benign"}).status_code == 403


def test_forgetting_covers_held_up_edits(wiki, gate):
    title, old = wiki.titles[0], wiki.text(wiki.titles[0])
    for name in ("TracyJhw04", "PilarKroll70", "LonZ88"):
        gate.post(name, SPAM)
    gate.post("LonZ88", f"{old} {SPAM}", title=title, old=old)
    gate.post(author := wiki.latest[title].editor, f"{old} More.", title=title, old=old)
    assert [added is not None for _, added in gate.kept()] == [True] * 4 + [False]
    forget(gate.workspace, [Redaction(wiki.latest[title].id, True, True, True)], ["user:pilarKroll70"], ["TracyJhw04"])
    assert gate.action("TracyJhw04", SPAM) == "refuse"
    assert gate.kept() == [("LonZ88", SPAM), ("LonZ88", None)] and author != "LonZ88"
    assert "no longer kept" in gate.client.get(f"/case?case=g{editor_id('LonZ88')}").text


def test_one_editors_flood_is_challenged_and_leaves_room_for_others(new_gate, monkeypatch):
    gate = new_gate(gate_checks_per_minute=10)
    monkeypatch.setattr("wikivandal.web.assess._this_minute", lambda: 1)
    first, second = (gate.post("Flood", QUESTION) for _ in range(2))
    assert (first.status_code, second.status_code, second.json()["action"]) == (200, 429, "challenge")
    allow(gate.workspace, "tag")
    assert gate.action("Flood", QUESTION) == "tag"
    *others, last = (gate.post(f"Editor {number}", QUESTION) for number in range(10))
    assert {each.status_code for each in others} == {200} and value(
        gate.workspace, "SELECT count(*) FROM gate_checks"
    ) == 10
    assert last.status_code == 429 and "action" not in last.json() and "gate_checks_per_minute" in last.text
    monkeypatch.setattr("wikivandal.web.assess._this_minute", lambda: 2)
    assert gate.post("Flood", QUESTION).status_code == 200


def test_spam_that_was_confirmed_long_ago_is_not_held_against_an_ip_address(gate):
    gate.post(address := "192.0.2.99", SPAM)
    gate.decide(address, "spammer")
    assert gate.action(address, QUESTION) == "refuse"
    gate.age("31 days")
    assert gate.action(address, QUESTION) == "pass"


def test_a_crude_test_is_held_up_in_an_article_and_not_in_the_sandbox(wiki, gate):
    old = wiki.text(title := wiki.titles[0])
    assert gate.post("192.0.2.50", CRUDE, title=title, old=old).json()["action"] == "challenge"
    assert gate.post("192.0.2.51", CRUDE, title="Project:Sandbox", old=old).json()["action"] == "pass"


def test_whoever_was_let_through_is_still_listed_for_blatant_spam_elsewhere(gate):
    gate.post(name := "TracyJhw04", SPAM)
    gate.decide(name, "benign")
    execute(gate.workspace, "UPDATE store.gate_checks SET checked_at = '2020-01-01'")
    execute(gate.workspace, "UPDATE store.decisions SET decided_at = '2020-01-02'")
    later = Wiki()
    for title in (f"User:{name}", "Best casino"):
        later.save(name, title, SPAM)
    follow(gate.workspace, later.edits[-2:])
    assert rows(gate.workspace, "SELECT page_title FROM standing_damage WHERE decision IS NULL") == [("Best casino",)]
    assert "Best casino" in gate.client.get(f"/case?case=e{editor_id(name)}").text
