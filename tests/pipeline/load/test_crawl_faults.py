"""A real MediaWiki behind a proxy that misbehaves."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import pytest

from tests.faulty_proxy import faulty_proxy
from tests.live_wiki import DAYS
from tests.mediawiki import free_port
from tests.wikis import rows, snapshot, value
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.pipeline.load.selection import Selection
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import Window
from wikivandal.settings import Settings
from wikivandal.sources.api import logs
from wikivandal.sources.api.access import wiki_access

FAULTS = ["429", "cut", "503", "429 as JSON", "stall", "maxlag", "429 with a text error"]
TITLES = ("Rocket", "Comets", "Café (東京)", "Main Page")
VIEWS = ("revisions", "interactions", "blocks", "editors")


def test_faults_change_nothing_and_four_workers_keep_the_pace(live_wiki, new_workspace, command):
    clean, troubled = new_workspace(), new_workspace()
    ingest(clean, [live_wiki.url], Selection(titles=TITLES))

    def every_third(number, _):
        return FAULTS[number // 3] if number % 3 == 0 and number < 3 * len(FAULTS) else None

    with faulty_proxy(live_wiki.url, every_third) as (url, seen):
        command(
            *("ingest", url, *(f"--page={title}" for title in TITLES), "--workers", 4, "--requests-per-minute", 300),
            WIKIVANDAL_DATABASE_URL=troubled.database.url,
            WIKIVANDAL_REQUEST_TIMEOUT=2,
            WIKIVANDAL_CONCURRENT_REQUESTS=1,
            WIKIVANDAL_CONTACT="operator@example.org",
        )
    assert snapshot(troubled, VIEWS) == snapshot(clean, VIEWS)
    assert {request.fault for request in seen} == {*FAULTS, None}
    assert all("(operator@example.org)" in request.headers["User-Agent"] for request in seen)
    assert_under_the_limit(seen, per_second=5)
    for request, following in pairwise(seen):
        assert request.fault not in ("429", "maxlag") or following.at - request.at >= 1


def assert_under_the_limit(seen, per_second):
    """Over any ten requests. One more is allowed for, since a request can be late on its way."""
    times = sorted(request.at for request in seen)
    assert len(times) > 20
    assert all(later - earlier >= 9 / per_second for earlier, later in zip(times, times[10:], strict=False))


def test_concurrent_runs_share_the_limit(live_wiki, new_workspace):
    workspace = new_workspace(requests_per_minute=480)
    selections = [Selection(window=Window(DAYS[day], DAYS[day + 1])) for day in range(3)]
    with faulty_proxy(live_wiki.url, lambda *_: None) as (url, seen), ThreadPoolExecutor() as pool:
        list(pool.map(lambda selection: ingest(workspace, [url], selection), selections))
    assert_under_the_limit(seen, per_second=8)
    assert value(workspace, "SELECT count(*) FROM revisions") == 138


def test_one_revision_that_breaks_the_wiki_costs_only_itself(live_wiki, workspace):
    def on_revision_50(_, request):
        ids = request.partition("revids=")[2].partition("&")[0].split("|")
        return "500" if "50" in ids else None

    window = Selection(window=Window(DAYS[0], DAYS[3]))
    with faulty_proxy(live_wiki.url, on_revision_50) as (url, _), pytest.raises(WikivandalError, match="revision 50"):
        ingest(workspace, [url], window)
    assert value(workspace, "SELECT count(*) FROM revisions") == 137
    assert ingest(workspace, [live_wiki.url], window).revisions_new == 1
    assert rows(workspace, "SELECT status FROM runs ORDER BY run_id") == [("failed",), ("done",)]


@pytest.mark.parametrize(
    ("fault", "message", "requests"),
    [
        ("503", "did not answer in 3 tries", 3),
        ("redirect", "redirects to .*/new/api.php. Use", 1),
        ("web page", "not a MediaWiki API", 1),
    ],
)
def test_a_hopeless_address_gets_one_line(live_wiki, new_workspace, fault, message, requests):
    workspace = new_workspace(retries=2, wiki_token="secret-token")
    with (
        faulty_proxy(live_wiki.url, lambda *_: fault) as (url, seen),
        pytest.raises(WikivandalError, match=message) as error,
    ):
        ingest(workspace, [url], Selection(all_pages=True))
    assert [request.headers["Authorization"] for request in seen] == ["Bearer secret-token"] * requests
    assert "\n" not in str(error.value) and "secret" not in str(error.value)


def test_a_closed_port_gets_one_line(workspace):
    with pytest.raises(WikivandalError, match=r"^Cannot connect to \S+: .*refused$"):
        ingest(workspace, [f"http://127.0.0.1:{free_port()}/w/api.php"], Selection(all_pages=True))


def test_wikimedia_needs_a_contact_and_gets_its_limits():
    url = "https://en.wikipedia.org/w/api.php"
    with pytest.raises(UsageError, match="WIKIVANDAL_CONTACT"):
        wiki_access(url, Settings())
    anonymous = wiki_access(url, Settings(contact="me@example.org"))
    assert (anonymous.pace.requests_per_minute, anonymous.pace.concurrent_requests) == (200, 1)
    logged_in = wiki_access(url, Settings(contact="me@example.org", wiki_user="Me@x", wiki_password="hunter2"))
    assert logged_in.pace.concurrent_requests == 3 and "hunter2" not in repr(logged_in)


def test_stray_text_around_the_json_and_a_hidden_version_change_nothing(live_wiki, workspace):
    def spoil(number, _):
        return ("notices", "byte-order mark")[number % 2] if number else "no version"

    with faulty_proxy(live_wiki.url, spoil) as (url, _):
        assert ingest(workspace, [url], Selection(titles=("Rocket",))).revisions_new == 92


def test_lag_is_sat_out_beyond_the_retries_and_within_the_patience(live_wiki, new_workspace):
    with faulty_proxy(live_wiki.url, lambda number, _: "maxlag" if 3 <= number < 6 else None) as (url, _):
        assert ingest(new_workspace(retries=1, patience=60), [url], Selection(titles=("Rocket",))).revisions_new == 92
    with (
        faulty_proxy(live_wiki.url, lambda *_: "maxlag") as (url, _),
        pytest.raises(WikivandalError, match=r"unavailable for \d s \(maxlag"),
    ):
        ingest(new_workspace(patience=1), [url])


def test_an_imported_name_is_no_bad_title_in_a_large_log(live_wiki, workspace, monkeypatch):
    monkeypatch.setattr(logs, "_SMALL_LOG_REQUESTS", 1)
    wiki = visit_wiki(workspace, live_wiki.url).wiki
    found = logs.read_blocks(wiki, Window(), ["User:en>Someone", "User:Vandal"])
    assert [block.target.name for block in found] == ["Vandal"]
