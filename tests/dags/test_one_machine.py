"""The real scheduler and API server, on the embedded PostgreSQL."""

from pathlib import Path

import pytest
import requests

from tests.airflow_server import AirflowApi, listening_addresses, process
from tests.browser import logged_in
from tests.live_wiki import BOT_LOGIN, DAYS
from tests.mediawiki import free_port, wait_until
from tests.wikis import rows, snapshot
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer
from wikivandal.web import review


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    home = tmp_path_factory.mktemp("airflow") / "a home"
    yield home
    EmbeddedServer(home).stop()


@pytest.fixture(scope="module")
def airflow(home):
    port = free_port()
    command = ["wikivandal", "airflow", "--port", port, "--home", home]
    with process(command, {"WIKIVANDAL_REQUESTS_PER_MINUTE": "60000"}) as started:
        assert started.stdout.readline() == f"Airflow is at http://127.0.0.1:{port}\n"
        password_file = Path(started.stdout.readline().strip().partition("with the password in ")[2])
        api = AirflowApi(port, password_file.read_text().strip())
        api.wait_for_dags()
        yield api
        assert listening_addresses(started) == {"127.0.0.1"}
    assert started.returncode == 0


def test_a_run_that_is_marked_failed_while_its_load_waits_stays_so_and_starts_nothing(airflow):
    database = {"conn_type": "postgres", "host": "127.0.0.1", "port": free_port(), "schema": "down"}
    airflow.call("POST", "connections", connection_id="wikivandal_database", **database)
    try:
        run = airflow.trigger("load", dump=__file__)
        wait_until(lambda: airflow.tasks("load", run)["load"] == "up_for_retry", "the first try to fail", every=1)
    finally:
        requests.delete(f"{airflow.url}/api/v2/connections/wikivandal_database", headers=airflow.headers)
    airflow.call("PATCH", f"dags/wikivandal_load/dagRuns/{run}", state="failed")
    assert airflow.finished("load", run) == "failed"
    assert set(airflow.tasks("load", run).values()) == {"skipped"}
    assert airflow.call("GET", "assets/events")["asset_events"] == []


def test_without_a_wiki_a_run_says_what_to_set(airflow):
    assert airflow.call("GET", "importErrors")["import_errors"] == []
    run = airflow.trigger("load", pages=["Rocket"])
    assert airflow.finished("load", run) == "failed"
    assert "Set WIKIVANDAL_WIKI_URL" in airflow.log("load", run, "load")
    assert airflow.tasks("load", run) == {"load": "failed", "announce": "success", "outcome": "upstream_failed"}
    # What a failed run has read is classified all the same.
    wait_until(lambda: airflow.runs("classify"), "the classification", every=1)


def test_a_backfill_equals_one_run_and_keeps_the_connections_secret(airflow, home, live_wiki, one_shot):
    login = {"login": BOT_LOGIN["wiki_user"], "password": BOT_LOGIN["wiki_password"]}
    airflow.call("POST", "connections", connection_id="wikivandal_wiki", conn_type="http", host=live_wiki.url, **login)
    with live_wiki.private():
        wait_until(lambda: not airflow.call("GET", "dags/wikivandal_train")["is_paused"], "the schedules to start")
        airflow.backfill(DAYS[0], DAYS[2])

    workspace = Workspace(Settings(home=home))
    assert snapshot(workspace) == one_shot
    days = rows(workspace, "SELECT day, revisions FROM loaded_days WHERE is_loaded AND day < '2025-01-01'")
    # The first night has loaded all before it.
    assert [each for each in days if each[1]] == [(day.date(), 46) for day in DAYS[:3]] and len(days) == 366
    # Beside the failed load's: one for the backfill, and at most one for the night that came due on unpausing.
    assert len(airflow.runs("classify")) <= 1 + 2
    logs = "".join(path.read_text() for path in (home / "airflow").rglob("*.log"))
    assert "of them new" in logs and login["password"] not in logs and airflow.password not in logs


def test_every_route_of_the_review_page_needs_a_login(airflow):
    routes = [(method, route.path) for route in review._routes.routes for method in route.methods]
    assert len(routes) == 12
    for method, path in routes:
        assert requests.request(method, f"{airflow.url}/wikivandal{path}").status_code == 401
    assert "Vandalism on" in requests.get(f"{airflow.url}/wikivandal/report", headers=airflow.headers).text


def test_a_patroller_reads_a_diff_and_dismisses_in_the_browser(airflow, home):
    workspace = Workspace(Settings(home=home))
    with logged_in(airflow.url, airflow.password) as page:
        page.get_by_role("link", name="Review").click()
        review_page = page.frame_locator("iframe")
        review_page.locator("#list .rows a", has=review_page.get_by_text("Vandal", exact=True)).first.click()
        assert review_page.locator(".diff ins, .diff del").first.inner_text()
        verdict = "SELECT verdict, decision FROM editor_verdicts WHERE editor = 'Vandal'"
        with page.context.expect_page() as opened:
            review_page.get_by_role("link", name="See it on the wiki").first.click()
        opened.value.wait_for_url("**/index.php?diff=prev&oldid=*")
        opened.value.close()

        review_page.locator("#case").get_by_role("button", name="Dismiss").click()
        review_page.locator(".outcome", has_text="admin dismissed").wait_for()
        assert rows(workspace, verdict) == [("benign", "benign")]
        page.wait_for_timeout(700)
        page.keyboard.press("u")
        review_page.locator(".outcome", has_text="Undone by").wait_for()
        assert rows(workspace, verdict) == [("vandal", None)]

        review_page.get_by_role("link", name="Report", exact=True).click()
        review_page.get_by_role("heading", name="Suspects").wait_for()
        with page.context.expect_page() as opened:
            review_page.locator("a[target]").first.click()
        opened.value.wait_for_url("**/index.php*")
        review_page.get_by_role("link", name="Cases", exact=True).click()
        review_page.get_by_role("heading", name="open case").wait_for()
    assert rows(workspace, "SELECT DISTINCT decided_by, undone_by FROM decisions") == [("admin", "admin")]


def test_the_training_dag_trains_what_it_can_and_skips_the_rest(airflow, home, live_wiki, command):
    # Edits get their labels once the wiki is known a week further.
    command("ingest", live_wiki.url, "--home", home)
    run = airflow.trigger("train")
    assert airflow.finished("train", run) == "success"
    states = airflow.tasks("train", run)
    assert states == {"train_vandal": "skipped", "train_spam": "skipped", "train_edit": "success"}
    assert "Too few labels" in airflow.log("train", run, "train_spam")
    recorded = rows(Workspace(Settings(home=home)), "SELECT DISTINCT step, status FROM runs WHERE step ~ '^train_'")
    assert dict(recorded) == {"train_vandal": "skipped", "train_spam": "skipped", "train_edit": "done"}
