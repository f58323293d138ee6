import json
from urllib.parse import quote

import lxml.html
import pytest
from fastapi.testclient import TestClient
from hypothesis import given
from hypothesis import strategies as st

from tests.hostile_wiki import NAME, TITLE, load_hostile_wiki
from tests.wikis import rows, value
from wikivandal.records import Window
from wikivandal.web.diffs import marked_passages
from wikivandal.web.report import write_report
from wikivandal.web.review import Patroller, create_app

OWN_PAGE = {"X-Requested-With": "wikivandal", "Sec-Fetch-Site": "same-origin"}
SHOWN_NAME = NAME.replace("\u202e", "\\u202e")


@pytest.fixture(scope="module")
def hostile(new_workspace):
    load_hostile_wiki(workspace := new_workspace())
    return workspace


def browser(workspace, may_decide=True):
    return TestClient(create_app(lambda: workspace, lambda: Patroller("pat", may_decide)))


def subjects(workspace, address):
    reply = browser(workspace).get(address)
    assert reply.status_code == 200, reply.text
    return lxml.html.fromstring(reply.text).xpath("//tr/td[2]/a/bdi/text()")


def assert_only_text(html, *expected):
    page = lxml.html.fromstring(html)
    assert not page.xpath("//b | //*[@onerror] | //script[not(@nonce)] | //*[@src and not(starts-with(@src, 'data:'))]")
    assert not {"\u202e", "\x1b", "\x9b"} & set(html)
    assert [text for text in expected if text not in page.text_content()] == []


def test_wiki_text_stays_text_on_every_page(hostile, tmp_path):
    client, parts = browser(hostile), (SHOWN_NAME, TITLE, "\\x9b2J<b>bold</b>", "<script>alert(3)</script>")
    assert_only_text(client.get("/editors").text, SHOWN_NAME)
    assert_only_text(client.get(f"/editor?name={quote(NAME)}").text, *parts)
    assert_only_text(client.get("/edit?id=900002").text, *parts)
    assert_only_text(client.get(f"/edits?page={quote(NAME)}").text)
    assert_only_text(client.get(f"/editor?name={quote(TITLE)}").text, "has no verdict")
    write_report(hostile.database, tmp_path / "report.html", Window())
    assert_only_text((tmp_path / "report.html").read_text(), SHOWN_NAME, "starter edit model")


def test_the_report_has_the_review_pages_menu_and_script_only_when_it_is_served(hostile, tmp_path):
    served = lxml.html.fromstring(browser(hostile).get("/report").text)
    assert served.xpath("//nav/a[@aria-current]/text()") == ["Report"] and served.xpath("//nav/a[@href='./']")
    assert served.xpath("//script") and served.xpath("//main/h1")
    write_report(hostile.database, tmp_path / "report.html", Window())
    assert not lxml.html.parse(tmp_path / "report.html").xpath("//nav | //script | //a[not(contains(@href, '//'))]")


def test_explain_tells_the_story_as_text(hostile, command):
    story = command("explain", NAME, on=hostile).stdout
    assert story.startswith(f"{SHOWN_NAME} (account): vandal\n") and "Ann is against" in story
    assert "oldid=900002" in story and "\\x1b[31m" in story and not {"\u202e", "\x1b", "\x9b"} & set(story)
    assert json.loads(command("explain", "ann", "--format", "json", on=hostile).stdout)["verdict"]["editor"] == "Ann"
    assert "has no verdict" in command("explain", "Nobody", on=hostile, status=1).stderr


def test_the_report_holds_every_part_and_keeps_to_its_period(simulated, command, tmp_path):
    command("report", "-o", tmp_path / "r.html", "--since", "2025-03-01", "--until", "2025-04-01", on=simulated)
    page = lxml.html.parse(tmp_path / "r.html").getroot()
    edits = value(simulated, "SELECT count(*) FROM revisions WHERE date_part('month', saved_at) = 3")
    assert f"{edits} edits" in page.text_content() and len(page.xpath("//img")) == 6
    march = {name for (name,) in rows(simulated, "SELECT editor FROM revisions WHERE date_part('month', saved_at) = 3")}
    assert set() < set(page.xpath("//h2[.='Suspects']/following-sibling::table[1]//a/text()")) <= march


def test_the_queues_filter(simulated):
    [(editor, day, title)] = rows(
        simulated,
        "SELECT editor, saved_at::date, page_title FROM edit_scores JOIN editor_verdicts USING (editor) "
        "WHERE verdict = 'spammer' AND is_worth_a_look ORDER BY rev_id LIMIT 1",
    )
    assert len(subjects(simulated, "/editors?day=&score=&page=&kind=")) == 50
    assert set(subjects(simulated, "/editors")).isdisjoint(subjects(simulated, "/editors?skip=50"))
    narrow = subjects(simulated, f"/editors?day={day}&page={quote(title.replace(' ', '_'))}&kind=spammer&score=0.5")
    assert editor in narrow and len(narrow) < 4
    assert editor not in subjects(simulated, f"/editors?day={day}&kind=vandal")
    assert set(subjects(simulated, f"/edits?page={quote(title)}")) == {title}
    assert 0 < len(subjects(simulated, f"/edits?day={day}")) < len(subjects(simulated, f"/edits?day={day}&score=0"))
    for wrong in ("/editors?day=soon", "/editors?score=2", "/editors?page=%00", f"/edit?id={10**30}"):
        assert browser(simulated).get(wrong).status_code == 422


def test_a_decision_overrides_the_verdict_until_it_is_undone(hostile, new_workspace):
    workspace = new_workspace(copy_of=hostile)

    def post(subject, label, client=None, headers=OWN_PAGE):
        reply = (client or browser(workspace)).post(
            "/decisions", json={"subject": subject, "label": label}, headers=headers
        )
        return reply.status_code, value(workspace, "SELECT verdict FROM editor_verdicts WHERE editor ~ '^=1'")

    assert post(NAME, "benign", browser(workspace, may_decide=False)) == (403, "vandal")
    assert post(NAME, "benign", headers={}) == (403, "vandal")
    assert post(NAME, "benign", headers=OWN_PAGE | {"Sec-Fetch-Site": "same-site"}) == (403, "vandal")
    assert post("Nobody", "benign") == (404, "vandal")
    assert post(NAME, "benign") == (204, "benign") and subjects(workspace, "/editors") == []
    assert post(NAME, "spammer") == (204, "spammer")
    assert post(NAME, None) == (204, "vandal")
    plain = value(workspace, "SELECT min(rev_id) FROM edit_scores WHERE NOT is_flagged")
    assert post(plain, "vandal")[0] == 204
    assert value(workspace, f"SELECT is_flagged FROM edit_scores WHERE rev_id = {plain}")
    assert rows(workspace, "SELECT decision, decided_by, undone_by FROM decisions ORDER BY decision_id") == [
        ("benign", "pat", "pat"),
        ("spammer", "pat", "pat"),
        ("vandal", "pat", None),
    ]


@given(*[st.text("ab <é", min_size=1, max_size=40)] * 2)
def test_a_diff_spells_both_texts(old, new):
    spans = [span for passage in marked_passages(old.encode(), new.encode()) for span in passage]
    sides = ["".join(span.text for span in spans if span.kind != other) for other in ("ins", "del")]
    assert sides == (["", ""] if old == new else [old, new])
