"""What a crawl finds and fetches without being told, against a real MediaWiki."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from tests.faulty_proxy import faulty_proxy
from tests.live_wiki import DAYS
from tests.mediawiki import MediaWiki, wait_until
from tests.wikis import rows, value
from wikivandal.errors import InputError, UsageError, WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import IncompleteLoadError, ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import Window

CRAWLED = "SELECT since, until FROM runs WHERE step = 'crawl wiki' ORDER BY run_id"


def night(day):
    return Selection(window=Window(DAYS[0] + timedelta(days=day), DAYS[0] + timedelta(days=day + 1)), fill_gaps=True)


@pytest.mark.parametrize(
    "form", ["{}", "http://{}/", "{}/w/api.php", "http://{}/w/index.php?title=Rocket", "{}/wiki/X"]
)
def test_any_address_leads_to_the_api(live_wiki, workspace, form):
    assert visit_wiki(workspace, form.format(f"127.0.0.1:{live_wiki.port}")).access.url == live_wiki.url


def test_a_missing_file_is_no_address_and_a_login_follows_no_redirect_elsewhere(live_wiki, new_workspace):
    for name in ("dump.xml", "wiki.xml.gz", "backup.zip", "dumps/wiki.org"):
        with pytest.raises(InputError, match="no such file"):
            ingest(new_workspace(), [name])
    with (
        faulty_proxy(live_wiki.url, lambda *_: "redirect") as (url, seen),
        pytest.raises(WikivandalError, match="If that is your wiki"),
    ):
        ingest(new_workspace(wiki_token="secret"), [url.replace("127.0.0.1", "localhost").removesuffix("api.php")])
    assert ["Authorization" in request.headers for request in seen] == [False]


def test_a_small_wiki_is_loaded_whole_by_its_first_night_and_then_only_what_is_new(live_wiki, workspace, command):
    ingest(workspace, [live_wiki.url], night(1))
    assert value(workspace, "SELECT count(*) FROM revisions") == 92
    ingest(workspace, [f"127.0.0.1:{live_wiki.port}"])
    [*_, (_, until)] = crawled = rows(workspace, CRAWLED)
    assert crawled == [(None, DAYS[1]), (DAYS[1], DAYS[2]), (DAYS[2], until)]

    classify(workspace)
    assert "block of 192.0.2.0/24: {{blocked proxy}}" in command("explain", "192.0.2.1", on=workspace).stdout


def test_a_large_wiki_gets_advice_and_its_gaps_are_filled_within_the_bound(live_wiki, new_workspace):
    workspace = new_workspace(catch_up_revisions=40)
    with faulty_proxy(live_wiki.url, lambda *_: "large") as (url, _):
        with pytest.raises(UsageError, match=r"1,000,000 revisions.*Load a dump"):
            ingest(workspace, [url])
        for day in (0, 3, 4):
            ingest(workspace, [url], night(day))
    assert [(since - DAYS[0]).days for since, _ in rows(workspace, CRAWLED)] == [0, 3, 2, 4, 1]
    assert value(workspace, "SELECT bool_and(is_loaded) FROM loaded_days")


def test_a_night_fills_the_days_since_a_dump(live_wiki, new_workspace, tmp_path):
    workspace, dump = new_workspace(catch_up_revisions=1000), live_wiki.dump(tmp_path / "dump.xml")
    later = r"<revision>(?:(?!</revision>).)*?<timestamp>(?!2024-01-0[12]).*?</revision>"
    dump.write_text(re.sub(later, "", dump.read_text(), flags=re.DOTALL))
    ingest(workspace, [str(dump)])
    with faulty_proxy(live_wiki.url, lambda *_: "large") as (url, _):
        assert ingest(workspace, [url], night(3)).revisions_new == 46
    assert min(rows(workspace, CRAWLED))[0].date() == DAYS[0].date()


def test_without_the_texts_of_trusted_groups_the_others_are_still_scored(live_wiki, new_workspace):
    query = """SELECT rev_id, is_revert, is_reverted, score IS NOT NULL FROM revisions LEFT JOIN edit_scores
        USING (rev_id, editor, is_reverted) WHERE editor NOT IN ('Helper bot', 'Admin') ORDER BY 1"""
    full, lean = new_workspace(local_training=False), new_workspace(local_training=False, skip_texts_of="bot,sysop")
    for workspace in (full, lean):
        ingest(workspace, [live_wiki.url])
        classify(workspace)
    assert rows(lean, query) == rows(full, query)
    texts = "SELECT count(text_run_id) FROM store.revisions"
    assert value(lean, texts) < value(full, texts)


@pytest.mark.services
def test_unreadable_revisions_and_a_restart_leave_no_gap_but_too_large_a_text_is_an_error(
    new_workspace, tmp_path, caplog
):
    wiki, workspace = MediaWiki(tmp_path), new_workspace(requests_per_minute=300)
    with ThreadPoolExecutor() as pool:
        with wiki.serving():
            for title, text in (("Restricted", "secret"), ("Long", "word " * 5000), ("Module", "fine")):
                wiki.act("Admin", "edit", title=title, text=text)
            crawl = pool.submit(ingest, workspace, [wiki.url])
            wait_until(lambda: rows(workspace, CRAWLED), "the crawl to start", every=0.02)
        time.sleep(2)
        assert not crawl.done()
        with wiki.serving():
            with pytest.raises(IncompleteLoadError, match=r"^revision 3: its text is too large") as error:
                crawl.result()
            assert len(error.value.result.warnings) == 2
            assert rows(workspace, "SELECT status FROM runs") == [("done",)]
            # The loss is told once, so that it does not fail every night.
            assert len(ingest(workspace, [wiki.url], Selection(titles=("Long",))).warnings) == 1
    unknown = "SELECT title FROM store.revisions JOIN store.pages USING (page_id) WHERE text_run_id IS NULL ORDER BY 1"
    assert rows(workspace, unknown) == [("Long",), ("Restricted",)]
    assert "without its text: accessdenied" in caplog.text
