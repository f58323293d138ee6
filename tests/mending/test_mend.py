"""Mending a real MediaWiki through its API."""

import os
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
import requests
from playwright.sync_api import expect

from tests.browser import accessibility_faults, chromium_browser, log_in
from tests.faulty_proxy import faulty_proxy
from tests.gated_wiki import Visitor
from tests.mediawiki import PASSWORD as WIKI_PASSWORD
from tests.mediawiki import picture
from tests.mendable_wiki import LOGIN, SECRET, MendableWiki
from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, Wiki
from tests.web.served import PASSWORD, advert, serving
from tests.wikis import CRUDE, execute, rows, value, write_dump
from wikivandal.errors import WikivandalError
from wikivandal.mending.orders import Progress, carry_out, take_back
from wikivandal.mending.plan import plan_mending
from wikivandal.mending.session import Session
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.records import editor_id
from wikivandal.store.patrol.patrollers import allow_mending
from wikivandal.store.patrol.review import decide
from wikivandal.web.cleanup_files import write_cleanup

pytestmark = pytest.mark.services
expect.set_options(timeout=30_000)

SPAMMERS = ("TracyJhw04", "Seller1Jhw", "Hider88Kx", "Inline7Qp", "Caller55Zz", "192.0.2.7")
HOSTILE = "Offer'); DROP TABLE x; -- &amp ñ"
NOTE = "An honest note about the harbour."
BAD_TITLE = "POOP ON WHEELS lol"
WRITES = ("action=delete", "action=edit", "action=rollback", "action=move", "action=block")


def spammed():
    wiki = Wiki()
    clean = {title: wiki.text(title) for title in wiki.titles}
    wiki.save("TracyJhw04", "User:TracyJhw04", BIOGRAPHY.format("Tracy", "www.lucky-spins.example"))
    wiki.save("Seller1Jhw", HOSTILE, advert(1, "deal-1.example"))
    wiki.save("Caller55Zz", "Printer help", "Call printer support now 1-844-305-0563! Toll free +1 844 305 0563 (24/7)")
    wiki.save("Newcomer", "Harbour", f"{NOTE} See [http://harbour-museum.example/ the museum].")
    wiki.save("Rude", wiki.titles[0], CRUDE)
    wiki.append("Hider88Kx", 1, HIDDEN_LINKS)
    wiki.save("Ann", wiki.titles[1], f"{NOTE}\n\n{wiki.text(wiki.titles[1])}")
    clean[wiki.titles[1]] = f"{NOTE}\n\n{clean[wiki.titles[1]]}"
    wiki.append("Inline7Qp", 2, " [http://cheap-loans.example/ cheap payday loans]")
    wiki.append("Bob", 2, f"\n{NOTE}")
    clean[wiki.titles[2]] = f"{clean[wiki.titles[2]]}\n{NOTE}"
    wiki.append("192.0.2.7", 3, "\n[http://casino-bonus.example/ best online casino]")
    shift = datetime.now(UTC) - timedelta(hours=1) - wiki.edits[-1].saved_at
    wiki.edits = [replace(each, saved_at=each.saved_at + shift) for each in wiki.edits]
    return wiki, {title: text.rstrip() for title, text in clean.items()}


@pytest.fixture(scope="module")
def scene(tmp_path_factory, new_workspace):
    folder, (story, clean) = tmp_path_factory.mktemp("mendable"), spammed()
    dump = write_dump(folder / "dump.xml", sorted(story.edits, key=lambda edit: edit.page))
    editors = {"Mover", *(each.editor for each in story.edits)}
    uploads = f"$wgEnableUploads = true; $wgUploadDirectory = '{folder}/uploads'; $wgUseImageResize = false;"
    with MendableWiki(folder, dump, editors, f"wfLoadExtension('AbuseFilter'); {uploads}").serving() as wiki:
        wiki.act("Mover", "move", **{"from": story.titles[4]}, to=BAD_TITLE)
        workspace = new_workspace(local_training=False)
        ingest(workspace, [wiki.url])
        with workspace.database.transaction() as connection:
            for name in (*SPAMMERS, "Rude", "Mover"):
                decide(connection, name, "spammer" if name in SPAMMERS else "vandal", "Pat")
        classify(workspace)
        yield wiki, workspace, story.titles, clean


@pytest.fixture
def wiki(scene, monkeypatch):
    for name, secret in LOGIN.items():
        monkeypatch.setenv(name, secret)
    with scene[0].left_as_found() as wiki:
        yield wiki


@pytest.fixture
def workspace(scene, wiki, new_workspace):
    return new_workspace(copy_of=scene[1], wiki_url=wiki.url, local_training=False)


@pytest.fixture
def titles(scene):
    return scene[2]


def planned(workspace):
    session = Session(workspace, to_write=True)
    return session, plan_mending(workspace, session, with_unconfirmed=False)


def mend(workspace, session=None, plan=None):
    session, plan = (session, plan) if plan else planned(workspace)
    carry_out(workspace.database, session, plan, "Pat", progress := Progress())
    return progress


def undo(workspace, *editors):
    session = Session(workspace, to_write=True)
    take_back(workspace.database, session, 1, list(map(editor_id, editors)), "Kim", progress := Progress())
    return progress


def assert_mended(scene):
    wiki, _, _, clean = scene
    texts = wiki.texts()
    assert set(texts) == {*clean, "Harbour", "Main Page", "MediaWiki:Spam-blacklist"}
    assert {title: texts[title] for title in clean} == clean
    assert set(wiki.blocks()) == {*SPAMMERS, "Rude", "Mover"}
    lines = texts["MediaWiki:Spam-blacklist"].split("\n")
    assert len(lines) == len(set(lines)) == 7
    assert len([each for each in wiki.log("delete") if each["action"] == "delete"]) == 3 and len(wiki.log("block")) == 8


def test_the_command_shows_the_plan_mends_and_takes_it_all_back(scene, wiki, workspace, titles, command):
    before = wiki.texts()

    def run(*arguments, **options):
        return command("mend", "--wiki-url", wiki.url, *arguments, on=workspace, **options)

    shown = run("--dry-run").stdout
    assert "Pages to delete (3)" in shown and f"- {CRUDE}" in shown and "Nothing on the wiki has changed" in shown
    assert wiki.texts() == before and not wiki.blocks()

    done = run("--yes", "--by", "Pat")
    assert "Batch 1: 23 done, 0 skipped, 0 failed" in done.stdout and SECRET not in done.stdout + done.stderr
    assert_mended(scene)
    latest = [wiki.history(title)[0] for title in titles[:3]]
    assert [each["tags"] for each in latest] == [["mw-rollback"], ["mw-undo"], []]
    assert latest[1]["comment"] == "Spam. Ordered by Pat with wikivandal (batch 1)"
    account, address = (wiki.blocks()[name] for name in ("Hider88Kx", "192.0.2.7"))
    assert (account["expiry"], account["anononly"]) == ("infinity", False)
    assert address["anononly"] and address["expiry"] != "infinity"
    edit = {"action": "edit", "title": "Test", "text": "[http://deal-1.example/ a]", "token": "+\\", "format": "json"}
    assert "spamblacklist" in requests.post(wiki.url, edit).text
    assert rows(workspace, "SELECT DISTINCT ordered_by, outcome, undone_at FROM actions") == [("Pat", "done", None)]
    assert not planned(workspace)[1].acts

    assert "23 undone, 0 not" in run("--undo", 1, "--yes").stdout
    assert wiki.texts() == before and not wiki.blocks()
    assert value(workspace, "SELECT count(undone_at) FROM actions") == 23
    assert len(planned(workspace)[1].acts) == 23


def test_honest_edits_between_the_plan_and_the_act_are_kept(wiki, workspace, titles):
    def write_at_the_last_moment(_, request):
        for marker, title in last_moments.items():
            if marker in request:
                wiki.act("Ann", "edit", title=title, prependtext="Written at the last moment.\n\n")
        return

    ids = dict(rows(workspace, "SELECT DISTINCT page_title, page_id FROM revisions"))
    last_moments = {f"pageid={ids[title]}&": title for title in ("Printer help", titles[1], titles[3])}
    with faulty_proxy(wiki.url, write_at_the_last_moment) as (url, _):
        workspace.settings = workspace.settings.model_copy(update={"wiki_url": url})
        wiki.act("Cat", "edit", title=titles[2], appendtext="\n\nWritten before the plan.")
        session, plan = planned(workspace)
        for title in ("User:TracyJhw04", titles[0]):
            wiki.act("Ann", "edit", title=title, appendtext="\nWritten after the plan.")
        progress = mend(workspace, session, plan)

    texts = wiki.texts()
    assert all(texts[title].endswith("Written after the plan.") for title in ("User:TracyJhw04", titles[0]))
    assert all(texts[title].startswith("Written at the last moment.") for title in last_moments.values())
    assert texts[titles[2]].endswith(f"{NOTE}\n\nWritten before the plan.")
    assert "cheap-loans" not in texts[titles[2]] and "pharma-outlet" not in texts[titles[1]]
    assert {each.target for each in progress.problems} == {"User:TracyJhw04", "Printer help", titles[0], titles[3]}
    assert not progress.counts["failed"]


def test_kills_before_and_after_each_kind_of_request_lose_nothing_and_repeat_nothing(scene, wiki, workspace):
    before, kills, running = wiki.texts(), [(write, "after") for write in WRITES], []
    kills.insert(1, ("action=edit", "before"))

    def kill_at_the_next_point(_, request):
        if not (point := next((each for each in kills if each[0] in request), None)):
            return None
        kills.remove(point)
        if point[1] == "after":
            return running[-1].kill
        running[-1].kill()
        return "drop"

    with faulty_proxy(wiki.url, kill_at_the_next_point) as (url, _):
        settings = {"DATABASE_URL": workspace.database.url, "WIKI_URL": url, "REQUESTS_PER_MINUTE": "60000"}
        variables = os.environ | {f"WIKIVANDAL_{name}": each for name, each in settings.items()}

        def run_until_done(*arguments):
            for _ in range(len(kills) + 1):
                running.append(
                    subprocess.Popen([sys.executable, "-m", "wikivandal", "mend", "--yes", *arguments], env=variables)
                )
                running[-1].wait()
                # The proxy has seen the request end, so the next run need not wait for it.
                execute(workspace, "UPDATE store.mend_actions SET started_at = started_at - interval '1 minute'")
            assert not kills and running[-1].returncode == 0

        run_until_done()
        assert_mended(scene)
        assert rows(workspace, "SELECT batch_id, count(*) FROM actions WHERE outcome = 'done' GROUP BY 1") == [(1, 23)]
        kills += [("action=unblock", "after"), ("action=undelete", "after")]
        run_until_done("--undo", "1")
    assert wiki.texts() == before and not wiki.blocks()


def test_rate_limits_lost_replies_and_an_expired_login_change_nothing(scene, wiki, workspace):
    faults = {"action=delete": "cut", "action=rollback": "cut", "action=move": "maxlag", "action=block": "429"}
    faults["text="] = lambda: (wiki.folder / "wikicache.sqlite").write_bytes(logged_out)
    logged_out = (wiki.folder / "wikicache.sqlite").read_bytes()

    def once_each(_, request):
        return faults.pop(next((each for each in faults if each in request), None), None)

    with faulty_proxy(wiki.url, once_each) as (url, _):
        workspace.settings = workspace.settings.model_copy(update={"wiki_url": url})
        assert mend(workspace).counts == {"done": 23}
    assert not faults
    assert_mended(scene)


def test_no_block_is_weakened_and_undo_restores_the_earlier_one(wiki, workspace, titles):
    wiki.act("Admin", "block", user="Rude", expiry="1 week", reason="Earlier")
    partly = {"partial": 1, "pagerestrictions": titles[9], "allowusertalk": 1}
    wiki.act("Admin", "block", user="Mover", expiry="infinite", reason="Partly", **partly)
    wiki.act("Admin", "block", user="192.0.2.7", expiry="1 year", reason="A proxy")
    wiki.act("Admin", "userrights", "userrights", user="Inline7Qp", add="bot")
    before = wiki.blocks()
    assert ("block", "Inline7Qp", "the account is in the user group bot") in planned(workspace)[1].leftovers
    mend(workspace)
    blocks = wiki.blocks()
    assert blocks["192.0.2.7"] == before["192.0.2.7"] and "Inline7Qp" not in blocks
    assert (blocks["Rude"]["expiry"], blocks["Rude"]["allowusertalk"]) == ("infinity", False)
    assert not blocks["Mover"]["partial"]
    wiki.act("Admin", "block", user="Hider88Kx", expiry="infinite", reason="A person's own", reblock=1)
    assert [each.target for each in undo(workspace).problems] == ["Hider88Kx"]
    assert wiki.blocks() == before | {"Hider88Kx": wiki.blocks()["Hider88Kx"]}


def test_undoing_one_case_revives_no_older_spam_and_merges_no_histories(wiki, workspace):
    wiki.act("Admin", "delete", title="User:TracyJhw04")
    wiki.act("TracyJhw04", "edit", title="User:TracyJhw04", text=advert(2, "second-try.example"))
    ingest(workspace, [wiki.url])
    classify(workspace)
    mend(workspace)
    assert not undo(workspace, "TracyJhw04").problems
    assert len(wiki.history("User:TracyJhw04")) == 1 and "second-try" in wiki.texts()["User:TracyJhw04"]
    blacklist = wiki.texts()["MediaWiki:Spam-blacklist"]
    assert "TracyJhw04" not in wiki.blocks() and "second" not in blacklist and "deal" in blacklist
    assert HOSTILE not in wiki.texts() and "Seller1Jhw" in wiki.blocks()

    wiki.act("Ann", "edit", title=HOSTILE, text=NOTE)
    assert [each.target for each in undo(workspace, "Seller1Jhw").problems] == [HOSTILE]
    assert len(wiki.history(HOSTILE)) == 1


def test_a_spammers_file_is_deleted_and_restored_and_a_forgotten_name_leaves_the_log(wiki, workspace):
    def has_file():
        return "imageinfo" in next(wiki.query(titles="File:Offer.png", prop="imageinfo"))["pages"][0]

    upload = {"filename": "Offer.png", "text": advert(3, "pictures.example"), "ignorewarnings": 1}
    Visitor(wiki, "TracyJhw04").do("upload", files={"file": ("Offer.png", picture(1))}, **upload)
    ingest(workspace, [wiki.url])
    classify(workspace)
    assert has_file() and not mend(workspace).problems and not has_file()
    assert not undo(workspace, "TracyJhw04").problems and has_file()
    forget(workspace, [], [], ["Hider88Kx"])
    assert not rows(workspace, "SELECT * FROM actions WHERE target = 'Hider88Kx' OR 'Hider88Kx' = any(editors)")


def test_missing_grants_and_a_later_dismissal_stop_it_before_any_change(wiki, workspace, monkeypatch):
    before, (session, plan) = wiki.texts(), planned(workspace)
    with workspace.database.transaction() as connection:
        decide(connection, "Rude", "benign", "Kim")
    with pytest.raises(WikivandalError, match="decisions have changed since"):
        mend(workspace, session, plan)
    wiki.script("createBotPassword.php", "--appid", "weak", "--grants", "basic,editpage,delete", "Admin", SECRET)
    monkeypatch.setenv("WIKIVANDAL_MEND_USER", "Admin@weak")
    with pytest.raises(WikivandalError, match=r'"Block and unblock users".*title=Special:BotPasswords'):
        mend(workspace)
    assert wiki.texts() == before and not wiki.blocks() and not rows(workspace, "SELECT * FROM actions")


def test_the_button_needs_the_right_and_shows_its_progress(scene, wiki, workspace):
    before = wiki.texts()
    with serving(workspace) as url, chromium_browser() as browser:
        with workspace.database.transaction() as connection:
            allow_mending(connection, "Pat", True)
        kim, pat = (log_in(browser, f"{url}mend", PASSWORD, name) for name in ("Kim", "Pat"))
        expect(kim.get_by_text("have not been given the right")).to_be_visible()
        token = pat.get_by_role("button", name="Make 23 changes").get_attribute("data-plan")
        forged = kim.request.post(f"{url}mend", data={"plan": token}, headers={"X-Requested-With": "wikivandal"})
        assert forged.status == 403 and not kim.get_by_role("button", name="Make").count()
        links = [each.get_attribute("href") for each in kim.get_by_role("link", name="Do it on the wiki").all()]
        admin = wiki.session("Admin")
        deletion, block = (
            admin.get(next(each for each in links if word in each)).text for word in ("=delete", "Block/")
        )
        assert "value='Spam'" in deletion and "value='Spam'" in block and len(links) == 16

        assert CRUDE in pat.locator(".diff del").all_inner_texts() and not accessibility_faults(pat)
        pat.get_by_role("button", name="Make 23 changes").click()
        expect(pat.get_by_role("progressbar")).to_have_attribute("max", "23")
        expect(pat.get_by_text("23 done, 0 skipped, 0 failed")).to_be_visible(timeout=120_000)
        assert_mended(scene)
        assert HOSTILE in pat.locator("table").inner_text() and not accessibility_faults(pat)
        pat.on("dialog", lambda dialog: dialog.accept())
        pat.get_by_role("button", name="Undo the case of Rude").first.click()
        expect(pat.get_by_text(", 2 undone")).to_be_visible()
        pat.get_by_role("button", name="Undo the whole batch").click()
        expect(pat.get_by_text(", 23 undone")).to_be_visible(timeout=120_000)
    assert wiki.texts() == before


def test_abusefilter_takes_the_rule_and_refuses_the_number_in_disguise(wiki, workspace, tmp_path):
    handle = "contacts = contacts || '{handle:telegram:fix_it99}'"
    execute(workspace, f"UPDATE store.edit_contents SET {handle} WHERE contacts <> '{{}}'")
    write_cleanup(workspace, tmp_path, only_confirmed=True)
    with chromium_browser() as browser:
        page, script = browser.new_page(), wiki.url.replace("api.php", "index.php")
        page.goto(f"{script}?title=Special:UserLogin&returnto=Special:AbuseFilter/import")
        page.locator("#wpName1").fill("Admin")
        page.locator("#wpPassword1").fill(WIKI_PASSWORD)
        page.locator("#wpLoginAttempt").click()
        page.locator("textarea").fill((tmp_path / "abuse-filter.json").read_text())
        page.get_by_role("button", name="Import data").click()
        page.get_by_role("button", name="Save filter").click()
        page.wait_for_url("**result=success**")

    def refusal(text):
        edit = {"action": "edit", "title": "Harbour", "appendtext": f"\n{text}", "token": "+\\", "format": "json"}
        return requests.post(wiki.url, edit).json().get("error", {}).get("code")

    disguises = (
        "(844)~305~O563",
        "８４４ ３０５ ０５６３",
        "𝟖𝟒𝟒★𝟑𝟎𝟓★𝟎𝟓𝟔𝟑",
        "⑧④④ ③⓪⑤ ⓪⑤⑥③",
        "8 4 4 3 0 5 0 5 6 3",
        "@Fix_It99",
    )
    assert {refusal(f"Call {each} now") for each in disguises} == {"abusefilter-disallowed"}
    assert refusal("The museum's number is 844 305 1200. We will fix it 99 times.") is None
