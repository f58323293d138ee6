"""Against a real MediaWiki."""

import logging

import pytest
import requests
import zstandard

from tests.live_wiki import BOT_LOGIN, DAYS
from tests.mediawiki import PASSWORD, MediaWiki
from tests.wikis import execute, rows, snapshot, value
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.records import Window

EVERYTHING = Selection(all_pages=True)
VIEWS = ("revisions", "interactions", "signed_edges", "editor_verdicts", "ballots", "added_links", "blocks")


def crawl(workspace, wiki, **selection):
    return ingest(workspace, [wiki.url], Selection(**selection))


@pytest.fixture(scope="module")
def crawled(new_workspace, live_wiki):
    workspace = new_workspace()
    ingest(workspace, [live_wiki.url], EVERYTHING)
    classify(workspace)
    return workspace


def test_the_api_and_the_wikis_own_dumps_agree(crawled, live_wiki, workspace, tmp_path):
    dumps = [live_wiki.dump(tmp_path / "history.xml"), live_wiki.dump(tmp_path / "log.xml", "--logs")]
    (tmp_path / "bots.txt").write_text("Helper bot")
    ingest(workspace, list(map(str, dumps)), bot_list=tmp_path / "bots.txt")
    # No dump has the user groups, and an administrator's revert counts from the first.
    execute(
        workspace,
        "INSERT INTO store.accounts SELECT editor_id, NULL, '{sysop}' FROM store.editors WHERE name = 'Admin'",
    )
    classify(workspace)
    expected = snapshot(workspace, VIEWS)
    assert all(expected.values())
    for view, found in snapshot(crawled, VIEWS).items():
        assert [pair for pair in zip(found, expected[view], strict=True) if pair[0] != pair[1]] == [], view


def test_three_windows_out_of_order_equal_one_crawl(crawled, live_wiki, workspace):
    for window in (Window(DAYS[2]), Window(until=DAYS[1]), Window(DAYS[1], DAYS[2])):
        crawl(workspace, live_wiki, window=window)
    classify(workspace)
    assert snapshot(workspace, VIEWS) == snapshot(crawled, VIEWS)


def test_every_kind_of_event_arrives(crawled):
    assert (
        rows(crawled, "SELECT editor, is_revert FROM revisions WHERE comment LIKE 'Reverted%'") == [("Admin", True)] * 2
    )
    hidden = "SELECT page_title, editor, comment, size, is_reverted FROM revisions WHERE text_hidden"
    assert rows(crawled, hidden) == [("Comets", None, None, None, True)]
    assert set(rows(crawled, "SELECT source, target, sign, kind FROM ballots")) == {
        ("Ann", "Bob", 1, "election"),
        ("Cat", "Bob", -1, "election"),
        ("Ann", "Dan", 1, "barnstar"),
    }
    assert set(rows(crawled, "SELECT editor, action, cause, is_indefinite FROM blocks")) == {
        ("Vandal", "block", "vandalism", True),
        ("Spammer", "block", "spam", False),
        ("192.0.2.0/24", "block", "other", False),
        ("192.0.2.0/24", "unblock", "other", False),
    }
    assert rows(crawled, "SELECT editor FROM editors WHERE is_bot AND registered_at IS NOT NULL") == [("Helper bot",)]
    assert value(crawled, "SELECT verdict FROM editor_verdicts WHERE editor = 'Vandal'") == "vandal"


def test_a_window_that_recent_changes_never_saw_starts_from_each_pages_parent(live_wiki, workspace):
    query = {"action": "query", "list": "recentchanges", "rcstart": f"{DAYS[3]:%FT%TZ}", "format": "json"}
    assert requests.get(live_wiki.url, query).json()["query"]["recentchanges"] == []
    crawl(workspace, live_wiki, window=Window(DAYS[1], DAYS[2]))
    times = [time for (time,) in rows(workspace, "SELECT saved_at FROM revisions")]
    assert (sum(time < DAYS[1] for time in times), sum(DAYS[1] <= time < DAYS[2] for time in times)) == (3, 46)
    assert max(times) < DAYS[2]
    charged = f"SELECT count(*) FROM interactions JOIN revisions USING (rev_id) WHERE saved_at < '{DAYS[1]}'"
    assert value(workspace, charged) == 0


def test_whole_histories_fetches_the_past_of_pages_in_the_window(live_wiki, new_workspace):
    workspace = new_workspace(whole_histories=True)
    crawl(workspace, live_wiki, window=Window(DAYS[1], DAYS[2]))
    assert value(workspace, "SELECT count(*) FROM revisions") == 92


def test_pages_by_address_redirect_and_category_and_resuming(live_wiki, workspace):
    titles = "SELECT DISTINCT page_title FROM revisions ORDER BY 1"
    crawl(workspace, live_wiki, titles=("http://127.0.0.1/wiki/Caf%C3%A9_(東京)", "comet"))
    assert rows(workspace, titles) == [("Café (東京)",), ("Comets",)]
    assert value(workspace, "SELECT count(*) FROM store.contributions WHERE title = 'Rocket'") > 0
    assert crawl(workspace, live_wiki, categories=("Space",)).revisions_new == 92
    assert crawl(workspace, live_wiki, titles=("Rocket",), community=True).revisions_new == 2
    assert value(workspace, "SELECT count(*) FROM ballots") == 3


def test_a_missing_page_is_reported_and_recorded_and_the_others_load(live_wiki, workspace):
    with pytest.raises(WikivandalError, match=r"Nope: the wiki has no such page"):
        crawl(workspace, live_wiki, titles=("Nope", "a|b", "Rocket"))
    assert value(workspace, "SELECT count(*) FROM revisions") == 92
    [(status, failures)] = rows(workspace, "SELECT status, failures FROM runs")
    assert (status, len(failures)) == ("failed", 2)


def test_a_private_wiki_needs_a_good_login(live_wiki, new_workspace, command):
    arguments = ("ingest", live_wiki.url, "--page", "Rocket")
    workspace = new_workspace()
    login = {f"WIKIVANDAL_{name.upper()}": each for name, each in BOT_LOGIN.items()}
    with live_wiki.private():
        [line] = command(*arguments, on=workspace, status=1).stderr.splitlines()
        assert "needs a valid login" in line
        wrong = login | {"WIKIVANDAL_WIKI_PASSWORD": "hunter2" * 5}
        [line] = command(*arguments, on=workspace, status=1, **wrong).stderr.splitlines()
        assert "refused the login of Ann@crawler" in line and "hunter2" not in line
        assert "92 of them new" in command(*arguments, on=workspace, **login).stderr


def test_a_long_crawl_is_announced_before_it_starts(live_wiki, new_workspace, caplog, monkeypatch):
    monkeypatch.setattr("wikivandal.pipeline.load.crawl._LONG_CRAWL_MINUTES", 0)
    crawl(new_workspace(), live_wiki, titles=("Café (東京)",))
    assert "s that each takes. Loading a dump is much faster" in caplog.text


@pytest.mark.services
def test_what_the_wiki_hides_later_leaves_our_copy(new_workspace, tmp_path, caplog):
    def stored_text(workspace):
        return b"".join(zstandard.decompress(data) for (data,) in rows(workspace, "SELECT data FROM store.text_runs"))

    wiki = MediaWiki(tmp_path)
    wiki.create_accounts(["Doxxer"])
    # A plain password makes the wiki warn, and mwapi logs the parameters of such requests.
    by_api, by_log = new_workspace(wiki_user="Admin", wiki_password=PASSWORD), new_workspace()
    with wiki.serving(), caplog.at_level(logging.DEBUG):
        wiki.act("Admin", "edit", title="Page", text="fine")
        doxx = wiki.act("Doxxer", "edit", title="Page", text="fine, private address", summary="private")["newrevid"]
        wiki.act("Admin", "edit", title="Page", text="fine again")
        wiki.act("Admin", "edit", title="Attack", text="an insult")
        for workspace in (by_api, by_log):
            crawl(workspace, wiki, all_pages=True)
        assert b"private" in stored_text(by_api) and b"insult" in stored_text(by_api)

        wiki.act("Admin", "revisiondelete", type="revision", ids=doxx, hide="content|user|comment")
        wiki.act("Admin", "delete", title="Attack")
        crawl(by_api, wiki, window=Window(DAYS[0]))
        ingest(by_log, [str(wiki.dump(tmp_path / "log.xml", "--logs"))])

    for workspace in (by_api, by_log):
        assert rows(workspace, f"SELECT editor, comment FROM revisions WHERE rev_id = {doxx}") == [(None, None)]
        assert b"private" not in stored_text(workspace) and b"fine again" in stored_text(workspace)
        assert value(workspace, "SELECT count(*) FROM editors WHERE editor = 'Doxxer'") == 0
    assert b"insult" not in stored_text(by_api)
    assert PASSWORD not in caplog.text
