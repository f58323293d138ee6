"""The review page with its own login."""

import subprocess
import sys
from pathlib import Path

import pytest
import requests
from fastapi.testclient import TestClient

from tests.airflow_server import listening_addresses, process
from tests.browser import logged_in
from tests.mediawiki import free_port
from tests.wikis import value
from wikivandal.store.patrol.patrollers import end_sessions, remove_patroller, set_password
from wikivandal.web import review
from wikivandal.web.login import create_app_with_login

LOGIN = {"username": "Pat", "password": "a long password"}
HOLDING = "SELECT count(*) FROM decisions WHERE undone_at IS NULL"


@pytest.fixture
def visitor(workspace):
    with workspace.database.transaction() as connection:
        set_password(connection, *LOGIN.values())
    return TestClient(create_app_with_login(workspace, "key"), follow_redirects=False)


def test_every_route_needs_a_login_that_is_still_good(visitor, workspace):
    def statuses():
        return {
            visitor.request(method, route.path).status_code
            for route in review._routes.routes
            for method in route.methods
        }

    assert statuses() == {303, 401}
    for change in (
        lambda connection: set_password(connection, *LOGIN.values()),
        lambda connection: end_sessions(connection, "Pat"),
        lambda connection: remove_patroller(connection, "Pat"),
    ):
        assert visitor.post("/login", data=LOGIN).status_code == 303 and visitor.get("/").status_code == 200
        with workspace.database.transaction() as connection:
            change(connection)
        assert statuses() == {303, 401}


def test_a_login_leads_only_to_our_pages_and_guessing_is_slowed(visitor, workspace):
    assert visitor.post("/login?next=//elsewhere.invalid/", data=LOGIN).headers["Location"] == "./"
    assert visitor.post("/login?next=editor%3Fname%3DA", data=LOGIN).headers["Location"] == "./editor?name=A"
    assert visitor.post("/login", data=LOGIN, headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert LOGIN["password"] not in value(workspace, "SELECT password_hash FROM store.patrollers")
    wrong = [LOGIN | {"password": "guess"}, LOGIN | {"username": "Nobody\0"}] * 5
    assert [visitor.post("/login", data=each).status_code for each in [*wrong, LOGIN]] == [401] * 10 + [429]


@pytest.mark.parametrize(("proxies", "status"), [("", 429), ("10.0.0.0/8", 429), ("127.0.0.1", 303)])
def test_a_forwarded_address_counts_only_from_a_named_proxy(new_workspace, proxies, status, monkeypatch):
    monkeypatch.setattr("wikivandal.web.login._FAILURES_A_MINUTE", 1)
    with (workspace := new_workspace(trusted_proxies=proxies)).database.transaction() as connection:
        set_password(connection, *LOGIN.values())
    proxy = TestClient(create_app_with_login(workspace, "key"), follow_redirects=False, client=("127.0.0.1", 1))

    def log_in(forwarded, **changed):
        return proxy.post("/login", data=LOGIN | changed, headers={"X-Forwarded-For": forwarded}).status_code

    assert log_in("192.0.2.1", password="guess") == 401
    # A proxy adds the true address after whatever the caller has sent.
    assert (log_in("192.0.2.9, 192.0.2.1"), log_in("192.0.2.2")) == (429, status)


@pytest.mark.slow
def test_serve_believes_no_forwarded_address_from_loopback(workspace):
    place = ["--database-url", workspace.database.url, "--home", workspace.settings.home]
    with process(["wikivandal", "serve", "--port", free_port(), *place], {}) as started:
        url = started.stdout.readline().split()[-1]
        replies = [requests.post(f"{url}/login", LOGIN, headers={"X-Forwarded-For": f"192.0.2.{n}"}) for n in range(11)]
    assert [reply.status_code for reply in replies] == [401] * 10 + [429]


def test_the_cookie_is_secure_behind_tls(visitor):
    for headers, is_secure in (
        ({"Origin": "http://127.0.0.1:8090"}, False),
        ({"Origin": "https://review.example"}, True),
        ({"X-Forwarded-Proto": "https"}, True),
    ):
        assert ("; secure" in visitor.post("/login", data=LOGIN, headers=headers).headers["Set-Cookie"]) == is_secure


def test_installations_on_one_host_keep_their_sessions_apart(visitor, workspace, new_workspace):
    with (other := new_workspace()).database.transaction() as connection:
        set_password(connection, *LOGIN.values())
    apps = [create_app_with_login(workspace, "another key"), create_app_with_login(other, "key")]
    tabs = [visitor, *(TestClient(app, cookies=visitor.cookies.jar, follow_redirects=False) for app in apps)]
    for tab in tabs:
        tab.post("/login", data=LOGIN)
    assert len(visitor.cookies) == 3 and [tab.get("/").status_code for tab in tabs] == [200] * 3


@pytest.mark.services
def test_a_patroller_who_was_added_logs_in_decides_and_logs_out(simulated, new_workspace):
    workspace, port = new_workspace(copy_of=simulated), free_port()
    url, place = (
        f"http://127.0.0.1:{port}",
        ["--database-url", workspace.database.url, "--home", workspace.settings.home],
    )
    with process(["wikivandal", "serve", "--port", port, *place], {}) as started:
        assert started.stdout.readline() == f"The review page is at {url}\n"
        password = Path(started.stdout.readline().strip().partition("password in ")[2]).read_text().strip()
        assert "Log in" in requests.get(f"{url}/?view=decisions").text and listening_addresses(started) == {"127.0.0.1"}
        assert requests.post(f"{url}/login", {"username": "admin", "password": password}).url == f"{url}/"
        adding = [sys.executable, "-m", "wikivandal", "patroller", "add", "Pat", *place]
        subprocess.run(adding, input=f"{LOGIN['password']}\n", text=True, check=True)

        with logged_in(url, LOGIN["password"], "Pat") as page:
            page.locator("#list .rows a").first.click()
            page.locator("#case [data-confirms]").click()
            page.locator(".outcome", has_text="Pat confirmed").wait_for()
            assert value(workspace, HOLDING) > 0
            page.get_by_role("button", name="Log out").click()
            page.get_by_role("button", name="Log in").wait_for()
            page.goto(f"{url}/")
            assert page.get_by_role("button", name="Log in").count() == 1
    assert started.returncode == 0
