"""The follower, on a real MediaWiki and on a stand-in that replays real events."""

import gzip
import json
import sqlite3
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from datetime import UTC, datetime, timedelta

import pytest

from tests.mediawiki import MediaWiki, wait_until
from tests.shared_data import shared
from tests.spammed_wiki import BIOGRAPHY
from tests.stand_in import stand_in
from tests.wikis import CRUDE, execute, rows, snapshot, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.learn.model_choice import choose_models
from wikivandal.pipeline.live.follow import Follower
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.pipeline.steps.drafts import exclusively, publish, start_draft
from wikivandal.records import Page, Revision, Window, editor_named
from wikivandal.sources.api.changes import RecentChanges

ARTICLE = "Peat forms in wet ground.\n\n== Uses ==\nIt is cut for fuel in spring, and dried in the wind."
SCORES = "SELECT rev_id, score, reasons FROM edit_scores ORDER BY 1"


@contextmanager
def following(workspace, url, after_news=lambda: None):
    stop = threading.Event()
    with ThreadPoolExecutor() as pool:
        running = pool.submit(Follower(workspace, url, after_news).run, stop)
        try:
            yield
        finally:
            stop.set()
        running.result()


def wait_for(workspace, query):
    """Long enough for the sweep that comes every two minutes, however slow the last one was."""
    return wait_until(lambda: rows(workspace, query), query, 360, every=0.2)


@pytest.mark.services
def test_a_followed_day_with_two_kills_and_a_restart_equals_the_night(new_workspace, tmp_path):
    wiki, live, night = MediaWiki(tmp_path), new_workspace(local_training=False), new_workspace(local_training=False)
    wiki.create_accounts(["Ann", "Vandal", "Spammer"])

    def start():
        command = [sys.executable, "-m", "wikivandal", "follow", wiki.url, "--database-url", live.database.url]
        stack.callback((started := subprocess.Popen([*command, "--requests-per-minute", "6000"])).kill)
        return started

    def edit(user, title, **text):
        return wiki.act(user, "edit", title=title, **text)["newrevid"]

    def scored(rev_id):
        wait_for(live, f"SELECT 1 FROM edit_scores WHERE rev_id = {rev_id} AND score IS NOT NULL")

    with ExitStack() as stack:
        with wiki.serving():
            edit("Ann", "Peat", text=ARTICLE)
            ingest(live, [wiki.url])
            follower = start()
            wait_for(live, "SELECT 1 FROM followers")
            # A classification holds this lock.
            with exclusively(live):
                crude = edit("Vandal", "Peat", text=CRUDE)
                assert wait_for(live, "SELECT rev_id FROM standing_damage") == [(crude,)]
            scored(wiki.act("Admin", "rollback", "rollback", title="Peat", user="Vandal")["revid"])
            wait_until(lambda: not rows(live, "SELECT 1 FROM standing_damage"), "the damage to leave")
            scored(edit("Spammer", "Loans", text="Cheap loans at [http://loans.example/ payday]"))
            follower.kill()
            edit("Ann", "Peat", appendtext=" Bogs store carbon.")
            follower = start()
            scored(edit("Ann", "Fen", text="A fen is fed by springs."))
        time.sleep(2)
        with wiki.serving():
            scored(edit("Ann", "Fen", appendtext=" It is not acid."))
            hidden = edit("Vandal", "Fen", appendtext=" Ann lives at 1 Moor Lane.")
            follower.kill()
            edit("Ann", "Fen", text="A fen is fed by springs. It is not acid at all.")
            wiki.act("Admin", "revisiondelete", type="revision", ids=hidden, hide="content")
            wiki.act("Admin", "delete", title="Loans", reason="Spam")
            wiki.act("Ann", "move", **{"from": "Fen", "to": "Fens"})
            wiki.act("Admin", "block", user="Spammer", expiry="infinite", reason="Spam")
            start(), start()
            wait_for(live, "SELECT 1 FROM blocks, deletions, followers WHERE swept_until >= blocks.logged_at")
            ingest(night, [wiki.url])
    classify(night)
    # The night never saw the deleted page's text, and so has no links or size for it.
    kept = "SELECT * FROM revisions WHERE page_title <> 'Loans' ORDER BY rev_id"
    assert rows(live, kept) == rows(night, kept) and len(rows(live, kept)) == 11
    assert snapshot(live, ["interactions", "blocks", "deletions"]) == snapshot(
        night, ["interactions", "blocks", "deletions"]
    )
    assert rows(live, "SELECT editor, text_hidden FROM revisions WHERE page_title = 'Loans'") == [("Spammer", True)]
    assert value(live, "SELECT count(*) FROM store.edit_contents WHERE domains = '{loans.example}'") == 1
    # Those on Fen were scored under its old title, and the first two were not followed.
    followed = (
        f"SELECT rev_id, score, reasons FROM edit_scores WHERE page_title = 'Peat' AND rev_id >= {crude} ORDER BY 1"
    )
    assert rows(live, followed) == rows(night, followed) and len(rows(live, followed)) == 3
    classify(live)
    # Only the follower saw the spam page, whose score outlives its deletion.
    spam = value(live, "SELECT rev_id FROM edit_scores WHERE page_title = 'Loans' AND score > 0.5")
    assert [each for each in rows(live, SCORES) if each[0] != spam] == rows(night, SCORES)


@pytest.mark.services
def test_a_row_that_lands_behind_the_position_is_heard_once(workspace, tmp_path, monkeypatch):
    monkeypatch.setattr("wikivandal.sources.api.changes._POLL_SECONDS", 0)
    with (wiki := MediaWiki(tmp_path)).serving():
        feed = RecentChanges(visit_wiki(workspace, wiki.url).wiki, datetime.now(UTC))
        feed.next()
        late = wiki.act("Admin", "edit", title="Late", text="a")["newrevid"]
        with closing(sqlite3.connect(tmp_path / "my_wiki.sqlite")) as database, database:
            earlier = f"{datetime.now(UTC) - timedelta(seconds=30):%Y%m%d%H%M%S}"
            database.execute("UPDATE recentchanges SET rc_timestamp = ? WHERE rc_this_oldid = ?", (earlier, late))
        heard = [[change.rev_id for change in feed.next().changes] for _ in range(31)]
    assert heard[0] == [] and [each for ids in heard for each in ids] == [late]


def made_up(rev_id, parent_id, page_id, saved_at, editor, sentences=1):
    text = f"Text of revision {rev_id}.".encode() * sentences
    return Revision(
        Page(page_id, 0, f"Page {page_id}"), rev_id, parent_id, saved_at, editor_named(editor), "", text, None, None
    )


@pytest.mark.slow
def test_a_stream_with_cuts_duplicates_and_canaries(new_workspace, caplog):
    with gzip.open(shared("events/recentchange-2021-10-08.jsonl.gz")) as lines:
        events = list(map(json.loads, lines))
    ours = [each for each in events if each.get("wiki") == "enwiki" and each["type"] in ("edit", "new")]
    revisions, pages = {}, {}
    for event in sorted(ours, key=lambda each: each["revision"]["new"]):
        page_id, ids = pages.setdefault(event["title"], len(pages) + 1), event["revision"]
        saved_at = datetime.fromtimestamp(event["timestamp"], UTC)
        if ids.get("old"):
            revisions.setdefault(
                ids["old"], made_up(ids["old"], 1, page_id, saved_at - timedelta(seconds=1), "Earlier")
            )
        revisions[ids["new"]] = made_up(ids["new"], ids.get("old"), page_id, saved_at, event["user"])
    canary = ours[0] | {"meta": {"domain": "canary", "dt": "2030-01-01T00:00:00Z"}, "revision": {"new": 7}}
    texts = [*map(json.dumps, events[:2000]), json.dumps(canary), "{}", *map(json.dumps, events[2000:])]
    resumed = []

    def stream(last_id):
        """Each connection repeats some events, and is cut in the middle of one."""
        resumed.append(last_id)
        start = max(0, json.loads(last_id or "[0]")[0] - 40)
        body = "".join(
            f"event: message\nid: [{n}]\ndata: {texts[n]}\n\n" for n in range(start, min(len(texts), start + 1500))
        )
        time.sleep(start + 100 > len(texts))
        return f':ok\n\n{body}event: message\nid: [0]\ndata: {{"me'.encode()

    with stand_in(revisions.values(), stream) as server:
        workspace = new_workspace(stream_url=f"{server.url}/stream", local_training=False)
        with following(workspace, f"{server.url}/w/api.php"):
            wait_for(workspace, f"SELECT 1 FROM store.followers WHERE position = '[{len(texts) - 1}]'")
        connections = len(resumed)
        with following(workspace, f"{server.url}/w/api.php"):
            wait_until(lambda: len(resumed) > connections + 1, "the stream to be read again")
    scored = {rev_id for (rev_id,) in rows(workspace, "SELECT rev_id FROM edit_scores WHERE score IS NOT NULL")}
    assert scored == {each["revision"]["new"] for each in ours} and len(scored) > 300
    assert resumed[:3] == [None, "[1499]", "[2958]"] and set(resumed[connections:]) == {f"[{len(texts) - 1}]"}
    assert 7 not in server.fetched and all(server.fetched.count(each) == 1 for each in scored)
    assert "cannot be read" in caplog.text and value(workspace, "SELECT heard_until FROM followers").year < 2030


def test_edits_are_scored_while_the_stream_refuses_us(new_workspace):
    edit = made_up(5, None, 5, datetime.now(UTC), "Newcomer")
    with stand_in([edit], lambda _: (403, {})) as server:
        workspace = new_workspace(stream_url=f"{server.url}/stream", local_training=False)
        execute(workspace, f"INSERT INTO store.followers VALUES ('stream', '{edit.saved_at}', '[1]', now(), now())")
        with following(workspace, f"{server.url}/w/api.php"):
            wait_for(workspace, "SELECT 1 FROM edit_scores, store.followers WHERE score >= 0 AND position IS NULL")
    assert len(server.paths) == 1


@pytest.mark.slow
def test_behind_it_says_so_takes_newcomers_first_and_takes_up_a_new_model(new_workspace, caplog):
    now, workspace = datetime.now(UTC), new_workspace(local_training=False)
    past = [made_up(n, None, n, now - timedelta(days=400 - 31 * n), "Regular", 3) for n in range(1, 13)]
    waiting = [made_up(n, None, n, now - timedelta(seconds=900 - n), "Regular") for n in range(100, 400)]
    with stand_in([*past, *waiting, made_up(999, None, 999, now - timedelta(seconds=200), "192.0.2.1")]) as server:
        url = f"{server.url}/w/api.php"
        ingest(workspace, [url], Selection(window=Window(now - timedelta(days=400), now - timedelta(days=1))))
        classify(workspace)
        earlier = now - timedelta(seconds=1000)
        execute(workspace, f"INSERT INTO store.followers VALUES ('recentchanges', '{earlier}', NULL, '{now}', now())")
        server.fetched.clear()
        with following(workspace, url):
            wait_for(workspace, "SELECT 1 FROM edit_scores HAVING count(score) = 313")
            execute(
                workspace,
                """INSERT INTO store.models (model_id, kind, source, outcome, threshold, report, data)
                SELECT 99, kind, 'file', outcome, threshold, report, data FROM store.models WHERE kind = 'edit';
                UPDATE store.classification_models SET model_id = 99 WHERE kind = 'edit'""",
            )
            wait_for(workspace, "SELECT 1 FROM edit_scores WHERE rev_id = 999 AND reasons LIKE '%operator''s model)'")
    assert server.fetched.index(999) < server.fetched.index(399) and "behind the wiki" in caplog.text


@pytest.mark.slow
def test_an_account_that_makes_thirty_like_pages_is_a_spammer_at_once_and_stays_one(new_workspace):
    now, workspace, author = datetime.now(UTC), new_workspace(local_training=False), editor_named("DarrinKettle48")
    pages = [
        made_up(n, None, n, now + timedelta(seconds=3 + n // 10), author.name)._replace(
            text=BIOGRAPHY.format(f"Darrin {n}", "www.lucky-spins.com").encode()
        )
        for n in range(1, 31)
    ]
    listed = "SELECT 1 FROM standing_damage WHERE kind = 'spam' HAVING count(*) = 30"
    with stand_in(pages) as server, following(workspace, f"{server.url}/w/api.php"):
        wait_for(workspace, listed)
        assert rows(workspace, "SELECT editor, verdict, edits FROM editor_verdicts") == [(author.name, "spammer", 30)]
        # A classification that began before the last edits were loaded must not take them back.
        draft = start_draft(workspace)
        choose_models(workspace, draft)
        publish(workspace, draft)
        wait_for(workspace, listed)
