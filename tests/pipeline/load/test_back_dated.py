"""Revisions that reach a real MediaWiki after their time was crawled."""

import re
import sqlite3
from collections import Counter
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest

from tests.faulty_proxy import faulty_proxy
from tests.mediawiki import MediaWiki, wait_until
from tests.wikis import START, history, rows, value, write_dump
from wikivandal.pipeline.live.follow import Follower
from wikivandal.pipeline.load import back_dated
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import Window

pytestmark = pytest.mark.services
PAGES = count(1)


@pytest.fixture(scope="module")
def wiki(tmp_path_factory):
    wiki = MediaWiki(tmp_path_factory.mktemp("mediawiki"))
    wiki.create_accounts(["Late"])
    with wiki.serving():
        yield wiki


def arrive(wiki, day=0, edits=1):
    """Imports a page of January 2024, and returns its title."""
    page = history(*(("Late", f"Watches {number}") for number in range(edits)), page=next(PAGES))
    page = [replace(edit, saved_at=edit.saved_at + timedelta(days=day)) for edit in page]
    wiki.script("importDump.php", "--no-updates", write_dump(wiki.folder / "late.xml", page))
    return f"Page {page[0].page}"


def skip_ids(wiki, number):
    with closing(sqlite3.connect(wiki.folder / "my_wiki.sqlite")) as database, database:
        [(last,)] = database.execute("SELECT seq FROM sqlite_sequence WHERE name = 'revision'")
        database.execute("UPDATE sqlite_sequence SET seq = seq + ? WHERE name = 'revision'", [number])
    return range(last + 1, last + 1 + number)


def held(workspace, title):
    return value(workspace, f"SELECT count(*) FROM revisions WHERE page_title = '{title}' AND size > 0")


def next_second(workspace, wiki):
    until = value(workspace, "SELECT max(until) FROM runs")
    wait_until(lambda: visit_wiki(workspace, wiki.url).facts.now >= until, "the wiki's clock")
    return until


def test_the_next_run_fetches_an_import_and_asks_for_an_absent_id_no_more(wiki, workspace):
    ingest(workspace, [wiki.url])
    absent = skip_ids(wiki, 40)
    # Ids above the highest known one, and beyond a run of absent ones.
    title = arrive(wiki, edits=40)
    next_second(workspace, wiki)
    assert ingest(workspace, [wiki.url]).revisions_new == held(workspace, title) == 40
    assert value(workspace, "SELECT user_groups FROM editors WHERE editor = 'Late'") is not None

    asked = Counter()

    def note(_, request):
        asked.update(int(each) for ids in re.findall(r"revids=([\d|]+)", request) for each in ids.split("|"))

    next_second(workspace, wiki)
    with faulty_proxy(wiki.url, note) as (url, _):
        assert ingest(workspace, [url]).revisions_new == 0
    assert asked.keys().isdisjoint(absent) and asked.total() == 50


def test_a_window_fetches_what_was_missed_and_leaves_other_times_to_their_crawls(wiki, new_workspace):
    def night(day):
        return Selection(window=Window(START + timedelta(days=day), START + timedelta(days=day + 1)))

    workspace = new_workspace(skip_texts_of="bot")
    there_before = arrive(wiki, day=5)
    ingest(workspace, [wiki.url], night(10))
    titles = [there_before, *(arrive(wiki, day) for day in (5, 10, 11, 13))]
    ingest(workspace, [wiki.url], night(12))
    assert [held(workspace, title) for title in titles] == [0, 1, 1, 0, 0]


@pytest.mark.parametrize(("most", "fetched"), [(100, 3), (2, 0)])
def test_among_many_open_ids_a_window_checks_its_own(wiki, new_workspace, monkeypatch, caplog, most, fetched):
    monkeypatch.setattr(back_dated, "_FEW_IDS", 1)
    workspace = new_workspace(catch_up_revisions=most)
    wiki.act("Admin", "edit", title="News", appendtext="before")
    ingest(workspace, [wiki.url], Selection(window=Window(START + timedelta(days=100))))
    title = arrive(wiki, edits=3)
    ingest(workspace, [wiki.url], Selection(window=Window(next_second(workspace, wiki))))
    assert held(workspace, title) == fetched and ("as after a large import" in caplog.text) == (not fetched)


def test_a_sweep_fetches_and_scores_an_import(wiki, new_workspace):
    workspace = new_workspace(local_training=False)
    ingest(workspace, [wiki.url])
    follower, title = Follower(workspace, wiki.url, lambda: None), arrive(wiki)
    follower._sweep()
    assert rows(workspace, f"SELECT score IS NOT NULL FROM edit_scores WHERE page_title = '{title}'") == [(True,)]
