"""The scoring routes, before a real MediaWiki."""

import json
import re
import subprocess
from pathlib import Path

import oresapi
import pytest
import requests
from fastapi.testclient import TestClient

from tests.airflow_server import process
from tests.mediawiki import free_port
from tests.wikis import execute, rows, value
from wikivandal.web.login import create_app_with_login
from wikivandal.web.scores import ScoreRoutes

JUNK, GOOD, HIDDEN, UNKNOWN = 6, 4, 142, 999_999


@pytest.fixture
def caller(live_wiki, new_workspace):
    def make(workspace=None, **settings):
        workspace = workspace or new_workspace(**{"wiki_url": live_wiki.url, **settings})
        ScoreRoutes(workspace).add_to(app := create_app_with_login(workspace, "key"))
        return TestClient(app, follow_redirects=False)

    return make


def test_oresapi_gets_scores_and_an_error_for_each_revision_that_has_none(live_wiki, workspace):
    port, asked = free_port(), [*range(2, 70), HIDDEN, UNKNOWN]
    place = ["--database-url", workspace.database.url, "--home", workspace.settings.home, "--wiki-url", live_wiki.url]
    with process(
        ["wikivandal", "serve", "--port", port, *place], {"WIKIVANDAL_REQUESTS_PER_MINUTE": "60000"}
    ) as started:
        url = started.stdout.readline().split()[-1]
        found = dict(
            zip(asked, oresapi.Session(url, "test").score("my_wiki", ["damaging", "goodfaith"], asked), strict=True)
        )
        assert requests.get(f"{url}/health").json() == {"status": "ok", "follower_lag_seconds": None}
    errors = {
        rev_id: each["damaging"]["error"]["type"] for rev_id, each in found.items() if "error" in each["damaging"]
    }
    assert errors == {HIDDEN: "RevisionNotFound", UNKNOWN: "RevisionNotFound"}
    junk, good = (found[each]["damaging"]["score"]["probability"]["true"] for each in (JUNK, GOOD))
    assert junk > good and junk == pytest.approx(
        value(workspace, f"SELECT score FROM edit_scores WHERE rev_id = {JUNK}"), abs=1e-3
    )
    assert found[JUNK]["goodfaith"]["score"]["probability"]["false"] == junk
    stored = dict(rows(workspace, "SELECT rev_id, parent_id FROM revisions"))
    assert stored.keys() <= {*asked, *map(stored.get, asked)}


def test_huggle_and_the_ores_extension_in_both_its_modes(caller):
    server = caller()
    huggle = server.get(f"/v3/scores/my_wiki?revids={JUNK}").json()["my_wiki"]
    assert huggle["scores"][str(JUNK)].keys() == huggle["models"].keys() == {"damaging", "goodfaith"}
    assert server.get("/v3/scores/my_wiki/?format=json").json() == {"my_wiki": {"models": huggle["models"]}}
    extension = server.get(f"/v3/scores/my_wiki/?models=damaging&revids={JUNK}&precache=1&format=json").json()
    assert server.post("/v1/models/my_wiki-damaging:predict", content=f'{{"rev_id": {JUNK}}}').json() == extension
    assert extension["my_wiki"]["scores"] == {str(JUNK): {"damaging": huggle["scores"][str(JUNK)]["damaging"]}}
    info = server.get('/v3/scores/my_wiki/?models=damaging&model_info=statistics.thresholds.true."maximum recall @ x"')
    assert info.json()["my_wiki"]["models"]["damaging"]["statistics"] == {"thresholds": {"true": [None]}}


def test_the_version_outlasts_a_new_model(caller, live_wiki, new_workspace):
    server = caller(workspace := new_workspace(wiki_url=live_wiki.url))
    before = server.get(f"/v3/scores/my_wiki?revids={JUNK}").json()["my_wiki"]["models"]
    execute(
        workspace,
        """INSERT INTO store.models (model_id, kind, source, outcome, threshold, report, data)
        SELECT 99, kind, 'file', outcome, threshold, report, data FROM store.models WHERE kind = 'edit';
        UPDATE store.classification_models SET model_id = 99 WHERE kind = 'edit'""",
    )
    assert server.get(f"/v3/scores/my_wiki?revids={JUNK}").json()["my_wiki"]["models"] == before
    assert value(workspace, f"SELECT max(model_id) FROM store.edit_scores WHERE rev_id = {JUNK}") == 99


def test_huggle_is_answered_under_its_own_name_for_the_wiki(caller):
    server = caller(wiki_aliases="peat wiki, other")
    reply = server.get(f"/v3/scores/Peat Wiki?revids={JUNK}").json()
    assert reply == {"Peat Wiki": server.get(f"/v3/scores/my_wiki?revids={JUNK}").json()["my_wiki"]}
    assert "wiki_aliases" in server.get(f"/v3/scores/enwiki?revids={JUNK}").json()["error"]["message"]


@pytest.mark.usefixtures("live_wiki")
def test_the_manuals_settings_leave_the_ores_extension_no_formula():
    """The extension fills in each level that is left out, and its version 1.39 does so with a formula."""
    [settings] = re.findall(
        r"```php\n(.*?)```", (Path(__file__).parents[2] / "docs/operator/patrol-tools.md").read_text(), re.DOTALL
    )
    script = f"function wfLoadExtension() {{}} {settings} echo json_encode($wgOresFiltersThresholds);"
    shown = subprocess.check_output(["php", "-r", script])
    for model in ("damaging", "goodfaith"):
        levels = json.loads(shown)[model]
        assert levels.keys() == {"likelygood", "maybebad", "likelybad", "verylikelybad"}
        assert all(0 <= level["min"] < level["max"] <= 1 for level in levels.values())


def test_limits_and_refusals(caller):
    server = caller(scores_per_minute=5)
    for path, status in {
        "enwiki?revids=1": 404,
        "my_wiki?revids=1&models=articlequality": 404,
        "my_wiki?revids=1;--": 400,
        f"my_wiki?revids={'|'.join(map(str, range(51)))}": 400,
        "my_wiki?revids=1|2|3|4|5|6": 429,
    }.items():
        assert ((reply := server.get(f"/v3/scores/{path}")).status_code, list(reply.json())) == (status, ["error"])
    assert server.post("/v1/models/my_wiki-damaging:predict", content="[").status_code == 400
    assert server.post("/v1/models/revertrisk-language-agnostic:predict", json={"rev_id": 2}).status_code == 404
    down = caller(wiki_url=f"http://127.0.0.1:{free_port()}/w/api.php").get("/v3/scores/my_wiki?revids=2")
    assert down.status_code == 504 and "127.0.0.1" not in down.text
