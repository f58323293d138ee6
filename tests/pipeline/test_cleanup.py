"""Standing damage and the lists, with the shipped starters. These show the rules, and say nothing about accuracy."""

import csv
import json
import re
import threading
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from tests.hostile_wiki import NAME
from tests.overrun_wiki import clean_up
from tests.shared_data import shared
from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, Wiki
from tests.web.test_pages import assert_only_text, browser
from tests.wikis import Edit, execute, load, rows, value
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.forget import forget
from wikivandal.records import editor_id
from wikivandal.store.patrol.review import decide
from wikivandal.web.cleanup_files import write_cleanup
from wikivandal.web.digest import LiveDigest, send_digest

SPAM_PAGES = {
    "Plain": "lucky-spins.com",
    "Tagged": "lucky-spins.com",
    "Blanked": "spins.wordpress.com",
    "Adopted": "youtube.com",
    "Regulars link": "shop.moor-trust.org",
    "Whole host": "blogspot.com",
    "=Sum": "weebly.com",
    "Peat#x": "lucky-spins.com",
    "lower case": "lucky-spins.com",
    "A\nMain Page": "lucky-spins.com",
    "</td><b>@everyone": "lucky-spins.com",
}
DAMAGED = "SELECT page_title, kind, clean_rev_id FROM standing_damage"


@pytest.fixture(scope="module")
def wiki():
    wiki = Wiki()
    wiki.append("Ann", 9, " See [http://moor-trust.org/ the trust].")
    for number, (title, host) in enumerate(SPAM_PAGES.items()):
        wiki.save(name := f"TracyJhw{number:02}", title, BIOGRAPHY.format(name, host))
    wiki.save("Bob", "Tagged", "{{delete|spam}}\n" + wiki.text("Tagged"))
    wiki.save("Bob", "Blanked", "")
    wiki.save("Bob", "Adopted", wiki.text("Adopted") + "\nShe also keeps our archive.")
    for number, name in enumerate(("192.0.2.5", "192.0.2.6", "192.0.2.7", NAME), 1):
        wiki.append(name, number, HIDDEN_LINKS)
    wiki.save("Cat", wiki.titles[2], "The mill is old.\n" + wiki.text(wiki.titles[2]))
    wiki.save("Cat", wiki.titles[3], "The mill is old.\n" + wiki.text(wiki.titles[3]).removesuffix(HIDDEN_LINKS))
    without_past = BIOGRAPHY.format("KimQz88", "kim-casino.com")
    wiki.edits.append(Edit(900, 900, 899, wiki.edits[-1].saved_at, "KimQz88", without_past, title="No past"))
    return wiki


@pytest.fixture(scope="module")
def classified(wiki, new_workspace):
    return wiki.classified(new_workspace(local_training=False))


@pytest.fixture
def copy(classified, new_workspace):
    return new_workspace(copy_of=classified, local_training=False)


def lists(workspace, folder, only_confirmed=False):
    write_cleanup(workspace, folder, only_confirmed)
    return [
        (folder / f"{name}.txt").read_text().splitlines() for name in ("delete-pages", "block-users", "spam-domains")
    ]


def judge(workspace, **labels):
    with workspace.database.transaction() as connection:
        for name, label in labels.items():
            decide(connection, name, label, "pat")


def test_buried_damage_stands_and_what_was_removed_by_hand_does_not(classified, wiki):
    damage = {title: rest for title, *rest in rows(classified, DAMAGED)}
    assert damage.keys() == {*SPAM_PAGES, "No past", *(wiki.titles[number] for number in (1, 2, 4))} - {"Blanked"}
    assert damage[wiki.titles[1]] == ["spam", wiki.latest[wiki.titles[1]].parent]
    assert damage[wiki.titles[2]] == damage["Plain"] == damage["No past"] == ["spam", None]


def test_a_dismissal_a_revert_and_forgetting_count_before_the_next_classification(copy, wiki):
    spam = wiki.latest[title := wiki.titles[1]]
    load(
        copy,
        [
            Edit(
                spam.page,
                990,
                spam.id,
                spam.saved_at + timedelta(days=9),
                "Ann",
                spam.text.removesuffix(HIDDEN_LINKS),
                title=title,
            )
        ],
    )
    judge(copy, TracyJhw00="benign")
    forget(copy, [], ["tagged"], [])
    for _ in range(2):
        assert {title, "Plain", "Tagged"}.isdisjoint(each for each, *_ in rows(copy, DAMAGED))
        assert rows(copy, "SELECT 1 FROM store.survivals WHERE excerpt LIKE '%TracyJhw01%'") == []
        classify(copy)
    assert value(copy, "SELECT counts FROM runs WHERE step = 'damage' ORDER BY run_id DESC LIMIT 1") == {
        "edits_checked": 0
    }


def test_the_lists_are_conservative_and_hostile_names_stay_text(classified, wiki, tmp_path, command):
    pages, users, domains = lists(classified, tmp_path)
    assert set(pages) == {"Plain", "Tagged", "Blanked", "Regulars link", "Whole host", "=Sum"}
    assert set(users) == {"KimQz88", *(f"TracyJhw{number:02}" for number in range(len(SPAM_PAGES)))}

    def is_refused(host):
        return any(re.search(each, f"http://{host}/") for each in domains)

    assert all(map(is_refused, ["www.lucky-spins.com", "spins.wordpress.com", "xanax.pharma-outlet.co.uk"]))
    spared = (
        "my-lucky-spins.com lucky-spins.com.au a.wordpress.com a.blogspot.com a.weebly.com youtube.com kim-casino.com"
    )
    assert not any(map(is_refused, [*spared.split(), "shop.moor-trust.org"]))

    with (tmp_path / "restore.csv").open() as file:
        repairs = {row["page_title"]: row for row in csv.DictReader(file)}
    assert len(repairs) == (tmp_path / "restore.csv").read_text().count("\n") - 1 == 9
    assert repairs[wiki.titles[1]]["link"].endswith(f"?action=edit&oldid={wiki.latest[wiki.titles[1]].parent}")
    assert "?diff=" in repairs["Adopted"]["link"] and repairs[wiki.titles[4]]["editor"].startswith("'=")
    page = (tmp_path / "index.html").read_text()
    assert_only_text(page, "</td><b>@everyone", "dumpBackup.php")
    assert "No past" in page.partition('id="unjudged"')[2]
    assert_only_text(browser(classified).get("/?view=search&q=everyone").text, "</td><b>@everyone")
    assert "1 pages left out because" in command("cleanup", "--output", tmp_path / "new/er", on=classified).stdout


def test_decisions_privileges_and_recent_addresses(copy, tmp_path):
    assert lists(copy, tmp_path, only_confirmed=True) == [[], [], []]
    judge(copy, TracyJhw00="spammer", TracyJhw01="benign", TracyJhw02="spammer")
    execute(copy, f"INSERT INTO store.accounts VALUES ({editor_id('TracyJhw02')}, NULL, '{{sysop}}')")
    assert lists(copy, tmp_path, only_confirmed=True)[:2] == [["Plain"], ["TracyJhw00"]]
    recently = datetime.now(UTC) - timedelta(days=2)
    execute(copy, f"UPDATE store.revisions SET saved_at = '{recently}' WHERE editor_id = {editor_id('192.0.2.5')}")
    pages, users, domains = lists(copy, tmp_path)
    assert "Tagged" not in pages and "192.0.2.5" in users and {"TracyJhw01", "TracyJhw02"}.isdisjoint(users)
    assert not [each for each in domains if "lucky" in each]


def test_a_confirmed_regulars_old_pages_and_pages_behind_a_gap_are_not_deleted(copy, tmp_path):
    judge(copy, Ann="spammer")
    assert len(lists(copy, tmp_path)[0]) == 6
    one_day = "'crawl wiki', '2025-01-01', '2025-01-02', now()"
    execute(copy, f"INSERT INTO store.runs (step, since, until, finished_at) VALUES ({one_day})")
    assert lists(copy, tmp_path)[0] == []


def test_an_export_without_any_history_deletes_nothing(workspace, wiki, tmp_path):
    load(workspace, [replace(edit, parent=None) for edit in wiki.latest.values()])
    classify(workspace)
    plan = write_cleanup(workspace, tmp_path, only_confirmed=False)
    assert plan.deletions == plan.domains == [] and "Plain" in [each["title"] for each in plan.unjudged]


class Webhook(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.heard.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(500 if len(self.server.heard) == 1 else 200)
        self.end_headers()

    def log_message(self, *_):
        pass


def test_a_digest_tells_of_new_damage_once(classified, new_workspace, command, caplog):
    assert "skipped" in command("step", "digest", on=classified).stdout
    with ThreadingHTTPServer(("127.0.0.1", 0), Webhook) as hook:
        hook.heard, address = [], f"json://127.0.0.1:{hook.server_port}/secret-token"
        threading.Thread(target=hook.serve_forever, daemon=True).start()
        workspace = new_workspace(copy_of=classified, digest_url=address)
        judge(workspace, **{f"TracyJhw{number:02}": "spammer" for number in range(8)})
        with pytest.raises(WikivandalError, match="could not be sent"):
            send_digest(workspace)
        assert (send_digest(workspace), send_digest(workspace)) == (7, 0)
        live = LiveDigest(followed := new_workspace(copy_of=workspace, digest_url=address, live_digest_seconds=600))
        for number in range(2):
            execute(
                followed, f"DELETE FROM store.announced; INSERT INTO store.survivals VALUES (-{number}, 0, 0, TRUE, '')"
            )
            live.send_if_due()
        hook.shutdown()
    [_, told, at_once] = hook.heard
    assert at_once == told
    assert told["title"].endswith("test: 7") and told["message"].count("https://test.invalid/") == 7
    assert not set("@<\u202e") & set(told["message"]) and "secret-token" not in caplog.text


@pytest.mark.services
def test_mediawikis_own_scripts_take_the_lists(workspace, tmp_path):
    data = shared("small-wikis")
    outcome = clean_up(workspace, data / "noiopen.xml.xz", data / "labels/noiopen.csv", tmp_path)
    assert outcome.gone <= outcome.spam_pages and len(outcome.gone) > 0.9 * len(outcome.spam_pages)
    assert set() < outcome.blocked <= outcome.spammers and outcome.still_listed.isdisjoint(outcome.gone)
    assert outcome.refuses == {"listed": True, "longer": False, "other": False}
    # The blacklist's page is a new edit, and new labels may bring a new model.
    before, after = outcome.evidence_before, outcome.evidence_after
    assert before["scored"] <= after["scored"] and before["domains"] <= after["domains"]
    assert after["flagged"] > 0.9 * before["flagged"] > 100
