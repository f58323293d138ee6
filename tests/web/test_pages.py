import json
from datetime import timedelta
from urllib.parse import quote

import lxml.html
import pytest
from fastapi.testclient import TestClient
from hypothesis import given
from hypothesis import strategies as st

from tests.hostile_wiki import NAME, TITLE, load_hostile_wiki
from tests.wikis import rows, value
from wikivandal.records import Window, editor_named
from wikivandal.web.diffs import Offences, marked_diff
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


def assert_only_text(html, *expected):
    page = lxml.html.fromstring(html)
    assert not page.xpath("//b | //*[@onerror] | //script[not(@nonce)] | //*[@src and not(starts-with(@src, 'data:'))]")
    assert not {"\u202e", "\x1b", "\x9b"} & set(html)
    assert [text for text in expected if text not in page.text_content()] == []


def test_wiki_text_stays_text_on_every_page(hostile, tmp_path):
    client, parts = browser(hostile), (SHOWN_NAME, TITLE, "\\x9b2J<b>bold</b>", "<script>alert(3)</script>")
    assert_only_text(client.get("/").text, SHOWN_NAME)
    for key in (f"e{editor_named(NAME).id}", f"s{editor_named(NAME).id}", "r900002"):
        assert_only_text(client.get(f"/?view=newcomers&case={key}").text, *parts)
    assert_only_text(client.get("/diff?id=900002").text, parts[-1])
    assert_only_text(client.get(f"/editor?name={quote(NAME)}").text, "1 result")
    assert_only_text(client.get(f"/?view=search&q={quote(TITLE)}").text, TITLE, "1 result")
    assert_only_text(client.get("/?view=history&page=900").text, SHOWN_NAME)
    write_report(hostile.database, tmp_path / "report.html", Window())
    assert_only_text((tmp_path / "report.html").read_text(), SHOWN_NAME, "starter edit model")


def test_the_report_has_the_review_pages_menu_and_script_only_when_it_is_served(hostile, tmp_path):
    served = lxml.html.fromstring(browser(hostile).get("/report").text)
    assert served.xpath("//nav/a[@aria-current]/text()") == ["Report"] and served.xpath(
        "//nav/a[@href='./?view=cases']"
    )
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


def test_a_wrong_address_is_refused(hostile):
    for wrong in ("/?view=soon", "/?case=x1", "/?q=%00", f"/edit?id={10**30}", "/list?most=0"):
        assert browser(hostile).get(wrong).status_code == 422
    for gone in ("e1", "c5", "d9", "r7", "e9999999999999999999"):
        assert "no longer open" in browser(hostile).get(f"/?case={gone}").text


def test_only_the_page_itself_decides_and_a_batch_lands_whole_or_not_at_all(hostile, new_workspace):
    workspace = new_workspace(copy_of=hostile)
    [box] = lxml.html.fromstring(browser(workspace).get("/").text).xpath("//input[@data-key]")
    seen = {box.get("data-key"): box.get("data-version")}

    def post(route="/decisions", client=None, headers=OWN_PAGE, **body):
        reply = (client or browser(workspace)).post(
            route, json=body or {"cases": seen, "label": "benign"}, headers=headers
        )
        return reply.status_code, value(workspace, "SELECT verdict FROM editor_verdicts WHERE editor ~ '^=1'")

    assert post(client=browser(workspace, may_decide=False)) == post(headers={}) == (403, "vandal")
    assert post(headers=OWN_PAGE | {"Sec-Fetch-Site": "same-site"}) == (403, "vandal")
    assert post(cases=seen | {"e1": "gone"}) == (409, "vandal")
    assert post() == (200, "benign") and post(cases=seen, label="spammer") == (409, "benign")
    batch = value(workspace, "SELECT min(decision_id) - 1 FROM decisions")
    assert post("/undo", batch=batch) == (200, "vandal") and post("/undo", batch=batch) == (409, "vandal")
    assert rows(workspace, "SELECT DISTINCT decision, decided_by, undone_by FROM decisions") == [
        ("benign", "pat", "pat")
    ]


def test_a_decision_from_the_shell(hostile, new_workspace, command):
    workspace, verdict = new_workspace(copy_of=hostile), "SELECT verdict FROM editor_verdicts WHERE editor = 'Bob'"
    before = value(workspace, verdict)
    assert command("decide", "bob", "spammer", "--by", "Pat", on=workspace).stdout == "Bob: decided spammer.\n"
    assert value(workspace, verdict) == "spammer" and ("Bob", "spam") in rows(
        workspace, "SELECT editor, kind FROM damage_history"
    )
    assert "no such decision" in command("decide", "Bob", "vandal", "--undo", on=workspace, status=1).stderr
    command("decide", "Bob", "--undo", "--by", "Kim", on=workspace)
    assert value(workspace, verdict) == before
    assert rows(workspace, "SELECT decided_by, undone_by FROM decisions") == [("Pat", "Kim")]


def test_the_history_of_damage_says_how_it_ended(hostile):
    ended = "SELECT rev_id, kind, ended_at - saved_at, ended_how, ended_by FROM damage_history"
    assert rows(hostile, ended) == [(900002, "vandalism", timedelta(hours=1), "reverted", "Ann")]


@given(st.integers(0, 3000), st.integers(0, 12), st.booleans())
def test_folding_never_hides_the_link_that_the_reasons_name(words, lines, is_swapped):
    old = "".join(f"Line {n} stays.\nLine {n} goes.\n" for n in range(lines)) + "See http://old.example/a" * is_swapped
    new = old.replace("goes", "comes").replace("old.example", "spam.example")
    new += "" if is_swapped else f"{'word ' * words}[http://spam.example/a here] {'more ' * words}"
    diff = marked_diff(old.encode(), new.encode(), Offences(["spam.example"]))
    marked = [span.text for passage in diff.passages for span in passage if span.offence]
    assert "".join(marked) == "http://spam.example/a"


@given(*[st.text("ab <é", min_size=1, max_size=40)] * 2)
def test_a_diff_spells_both_texts(old, new):
    spans = [span for passage in marked_diff(old.encode(), new.encode(), Offences()).passages for span in passage]
    sides = ["".join(span.text for span in spans if span.kind != other) for other in ("ins", "del")]
    assert sides == (["", ""] if old == new else [old, new])
