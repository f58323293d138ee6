import os
import runpy
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import pytest
from psycopg2.extensions import parse_dsn

# Importing Airflow writes into its home folder.
_HOME = tempfile.TemporaryDirectory()
os.environ["AIRFLOW_HOME"] = _HOME.name

from airflow.sdk import Connection  # noqa: E402
from airflow.sdk.exceptions import AirflowFailException  # noqa: E402

from tests.wikis import history, write_dump  # noqa: E402
from wikivandal.errors import WikivandalError  # noqa: E402
from wikivandal.orchestration.arguments import form_arguments, nightly_arguments  # noqa: E402
from wikivandal.orchestration.connections import database_address, wiki_settings  # noqa: E402
from wikivandal.pipeline.classify import STEPS  # noqa: E402

FILES = sorted((Path(__file__).parents[2] / "dags").glob("*.py"))


def parse(path):
    return runpy.run_path(str(path))["dag"]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_dag_and_task_is_described_and_bounded(path):
    dag = parse(path)
    assert dag.description and dag.doc_md and dag.tasks
    assert [task.task_id for task in dag.tasks if not (task.doc_md and task.execution_timeout)] == []


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_no_task_is_a_teardown_which_would_overrule_a_person_who_marks_the_run_failed(path):
    assert [task.task_id for task in parse(path).tasks if task.is_teardown] == []


def test_the_classify_dag_has_the_commands_steps_in_the_same_order():
    expected = {step.name: {each.name for each in step.after} or {"start"} for step in STEPS}
    found = {task.task_id: task.upstream_task_ids for task in parse(FILES[0]).tasks}
    assert found == {"start": set(), **expected, "report": {"publish"}, "digest": {"publish"}}
    released = (
        "edges peeling voting first_edits vews_features spam_features edit_features labels models scoring verdicts"
    )
    assert {*released.split(), "checks", "publish"} <= found.keys()


def test_a_run_without_a_date_loads_the_last_whole_day():
    context = {"params": {}, "dag_run": SimpleNamespace(run_after=datetime(2025, 3, 2, 15, tzinfo=UTC))}
    assert nightly_arguments(context) == [
        "ingest",
        "--since=2025-03-01 00:00:00+00:00",
        "--until=2025-03-02 00:00:00+00:00",
        "--fill-gaps",
    ]


def test_no_entry_of_the_form_can_pass_for_a_flag():
    form = {"dump": "--home=/x", "pages": ["--all-pages", " "], "category": None, "all_pages": False}
    assert form_arguments({"params": form}) == ["ingest", "--page=--all-pages", "--from-form", "--", "--home=/x"]


def test_a_path_that_leads_to_no_dump_is_not_retried_and_a_dump_that_breaks_off_is(workspace, tmp_path, monkeypatch):
    monkeypatch.setenv("WIKIVANDAL_DATABASE_URL", workspace.database.url)
    monkeypatch.setattr("wikivandal.orchestration.operators.connection_variables", dict)
    (page := tmp_path / "page.xml").write_text("<html>Not found</html>")
    cut = write_dump(tmp_path / "cut.xml", [*history(("Ann", "a")), *history(("Bob", "b"), page=2)])
    cut.write_text(cut.read_text()[:-60])
    for dump, error, message in (
        (tmp_path / "missing.xml", AirflowFailException, "no such file"),
        (page, AirflowFailException, "HTML page"),
        (cut, WikivandalError, "were stored"),
    ):
        form = {"dump": str(dump), "pages": None, "category": None, "all_pages": False}
        with pytest.raises(error, match=message):
            parse(FILES[1]).get_task("load").execute({"params": form})


@pytest.mark.parametrize(
    "parts",
    [
        {"conn_type": "http", "host": "https://wiki.invalid:8443/x/api.php"},
        {"conn_type": "https", "host": "wiki.invalid", "port": 8443, "schema": "x/api.php"},
    ],
)
def test_a_wiki_connection_from_the_form_or_from_a_uri(parts):
    settings = wiki_settings(Connection(conn_id="wiki", **parts, extra='{"token": "t"}'))
    assert settings == {"wiki_url": "https://wiki.invalid:8443/x/api.php", "wiki_token": "t"}


def test_a_database_connection_keeps_an_awkward_password():
    connection = Connection(conn_id="db", conn_type="postgres", host="h", schema="d", login="u", password="p@ss' /%")
    assert parse_dsn(database_address(connection)) == {"host": "h", "dbname": "d", "user": "u", "password": "p@ss' /%"}
