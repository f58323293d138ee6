"""The extension on a real MediaWiki, asking the real service. Made-up spam shows that the parts fit, not accuracy."""

import json
import re
import sqlite3
from contextlib import closing
from itertools import count

import pytest
from playwright.sync_api import expect

from tests.browser import accessibility_faults, chromium_browser, log_in
from tests.faulty_service import FAULTS, faulty_service
from tests.gated_wiki import GatedWiki, Visitor, allow, serving_gate
from tests.mediawiki import PASSWORD, picture
from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.wikis import execute, rows
from wikivandal.records import editor_named
from wikivandal.store.patrol.review import record_batch
from wikivandal.store.wiki.editors import store_editors

pytestmark = pytest.mark.services

SPAMMER = "TracyJhw04"
SPAM = BIOGRAPHY.format("Tracy", "www.lucky-spins.com")
HONEST = "'''Peat''' is a [[soil]] that forms in wet ground.\n\n[[Category:Soils]]"
PASSED = (200, json.dumps({"action": "pass", "spam": 0, "vandalism": 0}).encode())
NUMBERS = count()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    wiki = GatedWiki(tmp_path_factory.mktemp("gated"), "--extensions", "AbuseFilter")
    wiki.create_accounts([SPAMMER, "Mover"])
    with wiki.serving():
        yield wiki


@pytest.fixture(scope="module")
def workspace(installed, new_workspace):
    return Wiki().classified(new_workspace(gate_token=installed.token, local_training=False))


@pytest.fixture(scope="module")
def service(workspace):
    with serving_gate(workspace) as url:
        yield url


@pytest.fixture
def wiki(installed, workspace, service):
    installed.reset(service)
    execute(workspace, "DELETE FROM store.gate_checks; DELETE FROM store.decisions")
    allow(workspace, "refuse")
    yield installed
    assert "WikiVandal" not in installed.log("faults") and installed.token not in installed.log()


@pytest.fixture(scope="module")
def spammer(installed):
    return Visitor(installed, SPAMMER)


@pytest.fixture(scope="module")
def browser():
    with chromium_browser() as browser:
        yield browser


def new_title():
    return f"User:{SPAMMER}/{next(NUMBERS)}"


def actions(workspace):
    return [action for (action,) in rows(workspace, "SELECT action FROM gate_checks ORDER BY checked_at")]


def is_tagged(wiki, title):
    return "wikivandal" in wiki.newest_change(title)["tags"]


def confirm_as_spammer(workspace, name):
    with workspace.database.transaction() as connection:
        store_editors(connection, [editor := editor_named(name)])
        record_batch(connection, {editor.id: "spammer"}, {}, "Pat")


@pytest.mark.parametrize(("strongest", "text", "action"), [("refuse", HONEST, "pass"), ("tag", SPAM, "tag")])
def test_the_api_saves_what_passes_or_is_tagged(wiki, workspace, spammer, strongest, text, action):
    allow(workspace, strongest)
    assert spammer.do("edit", title=(title := f"Peat {next(NUMBERS)}"), text=text)["edit"]["result"] == "Success"
    assert actions(workspace) == [action] and is_tagged(wiki, title) == (action == "tag")
    assert "newrevid" not in spammer.do("edit", title=title, text=text)["edit"] and actions(workspace) == [action]


def test_the_api_refuses_without_saying_what_gave_the_edit_away(wiki, spammer):
    reply = spammer.do("edit", title=(title := new_title()), text=SPAM)
    assert reply["error"]["code"] == "wikivandal-refused" and "administrators" in reply["error"]["info"]
    assert not re.search("lucky|advertis|casino", json.dumps(reply)) and wiki.newest_change(title) is None


def test_without_a_captcha_the_same_change_must_be_sent_again(wiki, workspace, spammer):
    allow(workspace, "challenge")
    for text in (SPAM, f"{SPAM} Now!"):
        assert spammer.do("edit", title="User:Twice", text=text)["error"]["code"] == "wikivandal-confirm"
    assert spammer.do("edit", title="User:Twice", text=f"{SPAM} Now!")["edit"]["result"] == "Success"
    assert is_tagged(wiki, "User:Twice")


def test_the_api_gets_the_captcha_of_confirmedit_though_that_was_loaded_first(wiki, workspace, spammer):
    allow(workspace, "challenge")
    wiki.switch("captcha", True)
    edit = {"title": new_title(), "text": SPAM}
    for word, result in (("moss", "Failure"), ("peat", "Success")):
        captcha = spammer.do("edit", **edit)["edit"]["captcha"]
        assert spammer.do("edit", **edit, captchaid=captcha["id"], captchaword=word)["edit"]["result"] == result
    assert spammer.do("edit", title="Bog", text=HONEST)["edit"]["result"] == "Success"


def test_an_administrator_skips_the_gate_with_a_bot_password_too(wiki, workspace):
    grants = ("--appid", "mend", "--grants", "basic,editpage,createeditmovepage")
    wiki.script("createBotPassword.php", *grants, "Admin", secret := "a" * 32)
    for admin in (Visitor(wiki, "Admin"), Visitor(wiki, "Admin@mend", secret)):
        assert admin.do("edit", title=new_title(), text=SPAM)["edit"]["result"] == "Success"
    assert actions(workspace) == []


def test_a_move_is_refused_or_challenged_and_its_talk_page_follows(wiki, workspace):
    mover = Visitor(wiki, "Mover")
    for title in ("Fen", "Talk:Fen"):
        mover.do("edit", title=title, text=HONEST)
    confirm_as_spammer(workspace, "Mover")
    move = {"from": "Fen", "to": "Call 1-800-555-0199", "movetalk": 1}
    assert mover.do("move", **move)["error"]["code"] == "wikivandal-refused"
    allow(workspace, "challenge")
    assert mover.do("move", **move)["error"]["code"] == "wikivandal-confirm"
    assert mover.do("move", **move)["move"]["talkto"] == f"Talk:{move['to']}"
    assert is_tagged(wiki, move["to"]) and actions(workspace)[2:] == ["refuse", "challenge", "challenge"]


def test_the_description_of_an_upload_is_checked(wiki, spammer):
    def upload(number, text):
        file = {"file": (name := f"Picture {number}.png", picture(number))}
        return spammer.do("upload", files=file, filename=name, text=text, ignorewarnings=1)

    assert upload(1, "A bog in [[Ireland]].")["upload"]["result"] == "Success"
    assert upload(2, SPAM)["error"]["code"] == "wikivandal-refused"
    assert wiki.newest_change("File:Picture 2.png") is None


def test_the_service_is_told_what_the_wiki_then_stores(wiki, spammer):
    steps = [
        ("edit", {"title": "Talk:Moss", "text": "It is {{subst:uc:green}}. ~~~~  \r\n"}),
        ("edit", {"title": "Talk:Moss", "section": "new", "sectiontitle": "Wet", "text": "And wet. ~~~"}),
        ("edit", {"title": "Talk:Moss", "text": ""}),
        ("move", {"from": "Talk:Moss", "to": "Talk:Mosses", "reason": "plural"}),
    ]
    with faulty_service(PASSED) as (url, asked):
        wiki.reset(url)
        for action, given in steps:
            spammer.do(action, **given)
            stored = wiki.newest_change(asked[-1]["title"])
            # The minute of a signature may have passed.
            told, saved = (re.sub(r"\d", "0", each) for each in (asked[-1]["new"], stored["text"]))
            assert (told, asked[-1]["summary"]) == (saved, stored["comment"]) and stored["comment"]
    assert len(asked) == 4 and "GREEN. [[User:TracyJhw04" in asked[0]["new"] and "GREEN" in asked[1]["old"]


def test_a_filter_reads_the_score_even_after_a_draft_was_stashed(wiki, workspace, spammer):
    allow(workspace, "pass")
    rule = "page_title contains 'Filtered' & wikivandal_spam > 0.9 & wikivandal_vandalism > 0"
    with closing(sqlite3.connect(wiki.folder / "my_wiki.sqlite")) as database, database:
        database.execute(
            """INSERT INTO abuse_filter
            (af_pattern, af_user, af_user_text, af_timestamp, af_public_comments, af_actions)
            VALUES (?, 1, 'Admin', '20200101000000', 'Spam', 'disallow')""",
            [rule],
        )
        database.execute("INSERT INTO abuse_filter_action VALUES (1, 'disallow', '')")
    edit = {"title": "User:Filtered", "text": SPAM, "contentmodel": "wikitext", "contentformat": "text/x-wiki"}
    assert spammer.do("stashedit", **edit, baserevid=0)["stashedit"]["status"] == "stashed" and not actions(workspace)
    assert spammer.do("edit", **edit)["error"]["code"] == "abusefilter-disallowed"
    assert spammer.do("edit", title="Filtered peat", text=HONEST)["edit"]["result"] == "Success"
    assert actions(workspace) == ["pass", "pass"]


@pytest.mark.parametrize("fault", FAULTS)
def test_every_edit_is_saved_when_the_service_fails_and_the_log_says_why(wiki, spammer, fault):
    causes = {"stopped": "cannot be reached", "an error": "status 500", "a redirect": "status 302"}
    cause = "did not answer within" if fault in ("hanging", "dripping") else causes.get(fault, "is not JSON with")
    with faulty_service(fault) as (url, _):
        wiki.reset(url)
        assert spammer.do("edit", title=new_title(), text=SPAM)["edit"]["result"] == "Success"
    assert "let through unchecked" in wiki.log() and cause in wiki.log()


def test_after_three_failures_it_pauses_and_later_asks_again(wiki, service, spammer):
    def try_four_times(answer):
        with faulty_service(answer) as (url, asked):
            wiki.reset(url, pause=3600)
            assert all("edit" in spammer.do("edit", title=new_title(), text=SPAM) for _ in range(4))
        return len(asked)

    assert "error" in spammer.do("edit", title=new_title(), text=SPAM)
    assert try_four_times((413, b"")) == 4
    assert try_four_times((401, b'{"error": {"message": "Send the\\ntoken."}}')) == 3
    assert r'401: "Send the\ntoken."' in wiki.log() and "is pausing" in wiki.log()
    wiki.reset(service, pause=0)
    assert "error" in spammer.do("edit", title=new_title(), text=SPAM)


def test_an_editor_over_the_rate_limit_is_challenged(wiki, spammer):
    with faulty_service((429, b'{"action": "challenge"}')) as (url, _):
        wiki.reset(url)
        assert spammer.do("edit", title=new_title(), text=HONEST)["error"]["code"] == "wikivandal-confirm"


def submit(browser, wiki, text):
    page = browser.new_page()
    page.goto(f"{wiki.index}?title={(title := f'Offer_{next(NUMBERS)}')}&action=edit")
    page.locator("#wpTextbox1").fill(text)
    page.locator("#wpSummary").fill("my page")
    page.locator("#wpSave").click()
    return page, title


def expect_held_up(page, words):
    expect(page.locator("#mw-content-text")).to_contain_text(words, timeout=30_000)
    assert page.locator("#wpTextbox1").input_value().strip() == SPAM
    assert page.locator("#wpSummary").input_value() == "my page"


def expect_saved(page):
    expect(page.locator("body.action-view")).to_be_attached(timeout=30_000)


@pytest.mark.parametrize("strongest", ["pass", "tag"])
def test_the_form_saves_what_passes_or_is_tagged(wiki, workspace, browser, strongest):
    allow(workspace, strongest)
    page, title = submit(browser, wiki, SPAM)
    expect_saved(page)
    page.goto(f"{wiki.index}?title={title}&action=history")
    assert page.locator(".mw-tag-marker-wikivandal").all_inner_texts() == ["possible spam or vandalism"] * (
        strongest == "tag"
    )


@pytest.mark.parametrize("has_captcha", [False, True])
def test_the_form_keeps_the_text_through_a_challenge(wiki, workspace, browser, has_captcha):
    allow(workspace, "challenge")
    wiki.switch("captcha", has_captcha)
    page, title = submit(browser, wiki, SPAM)
    expect_held_up(page, "answer the question" if has_captcha else "submit it again")
    if has_captcha:
        page.locator("input[name=wpCaptchaWord]").fill("peat")
    page.locator("#wpSave").click()
    expect_saved(page)
    assert wiki.newest_change(title)["text"] == SPAM


def test_a_refused_editor_keeps_the_text_and_saves_it_after_one_click_by_a_patroller(wiki, service, browser):
    page, title = submit(browser, wiki, SPAM)
    expect_held_up(page, "ask one of the administrators")
    review = log_in(browser, service, PASSWORD, "Pat")
    review.get_by_role("link", name="Held up").click()
    review.locator("#list .rows a").click()
    expect(review.locator("#case mark")).to_contain_text("lucky-spins.com")
    assert accessibility_faults(review) == []
    review.keyboard.press("c")
    expect(review.locator(".outcome")).to_contain_text("Pat confirmed this")
    review.reload()
    review.get_by_role("button", name="Undo").click()
    expect(review.locator(".outcome")).to_contain_text("A decision covers all that")
    # The page ignores a second press for a moment after a save.
    review.wait_for_timeout(700)
    review.get_by_role("button", name="Let through 127.0.0.1").click()
    expect(review.locator(".outcome")).to_contain_text("Pat let this editor through")
    page.locator("#wpSave").click()
    expect_saved(page)
    assert wiki.newest_change(title)["text"] == SPAM and not is_tagged(wiki, title)
