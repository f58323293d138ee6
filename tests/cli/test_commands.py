import csv
import io
import json
import re
import socket

import psycopg2
import pytest

from tests.shared_data import shared
from tests.wikis import CRUDE, history, load, value, write_dump
from wikivandal.store.server.embedded import EmbeddedServer


def test_a_newcomer_needs_no_server_even_in_a_path_with_spaces(command, tmp_path):
    home = {"WIKIVANDAL_HOME": tmp_path / "my wiki data"}
    try:
        demo = command("demo", **home)
        assert "simulated" in demo.stderr and "Simulated wiki" in demo.stdout and "vandal" in demo.stdout
        assert (
            re.search(r"damaged now: \d+ \([1-9]\d* by spam", demo.stdout)
            and "(campaign " in command("sql", "select figures from standing_damage", "--demo", **home).stdout
        )
        count = ("sql", "select count(*) as n from analytics.revisions", "--format", "json")
        assert json.loads(command(*count, "--demo", **home).stdout)[0]["n"] > 1000
        assert json.loads(command(*count, **home).stdout) == [{"n": 0}]
        url = command("db", "url", **home).stdout.strip()
        psycopg2.connect(url).close()
        command("db", "stop", **home)
        with pytest.raises(psycopg2.OperationalError):
            psycopg2.connect(url)
    finally:
        EmbeddedServer(home["WIKIVANDAL_HOME"]).stop()


def test_run_on_your_own_database_and_scheduler_without_superuser_rights(command, server, client, tmp_path):
    with psycopg2.connect(server.superuser_url()) as connection:
        connection.cursor().execute("CREATE ROLE ordinary LOGIN")
    server.create_database("own")
    with psycopg2.connect(server.superuser_url("own")) as connection:
        connection.cursor().execute("ALTER DATABASE own OWNER TO ordinary")
    url = server.url("own", "ordinary").replace("postgresql:", "postgresql+psycopg2:")
    flags = ("--database-url", url, "--dask-scheduler", client.scheduler.address, "--format", "json")
    edits = history(("A", "a"), ("B", "a b"), ("V", CRUDE), ("A", "a b"), ("C", "a b c"))
    done = command("run", write_dump(tmp_path / "dump.xml", edits), *flags)
    assert [(suspect["editor"], suspect["verdict"]) for suspect in json.loads(done.stdout)] == [("V", "vandal")]
    assert "5 revisions of 1 pages" in done.stderr
    assert "vandal" in command("sql", "SELECT verdict FROM editor_verdicts", "--database-url", url).stdout
    assert "Give it CREATEROLE" in command("db", "url", "--database-url", url, status=1).stderr


def test_a_training_task_is_skipped_with_its_reason_while_labels_are_few(command, workspace):
    load(workspace, history(("A", "a")))
    [summary] = json.loads(command("step", "train_edit", on=workspace).stdout)
    assert summary["skipped"].startswith("Too few labels for the edit model")


def test_peel_prints_json(command, workspace, tmp_path):
    core = [f"{a},{b},1" for a in "abc" for b in "abc" if a != b]
    (tmp_path / "edges.csv").write_text(
        "\n".join(["source,target,sign", *core, "a,v,-1", "a,g,1", "g,h,1", "x,y,1", "x,z,-1"])
    )
    result = json.loads(command("peel", tmp_path / "edges.csv", "--rounds", "2", on=workspace).stdout)
    assert result.pop("iterations")[1] == {"nodes": 3, "edges": 6, "mean_reputation": 2}
    assert result == {"reliable": 3, "legitimate": 2, "vandal": 1, "unclassified": 3}


@pytest.mark.parametrize(
    "query",
    [
        "DELETE FROM store.revisions RETURNING 1",
        "SELECT 1; COMMIT; BEGIN READ WRITE; DELETE FROM store.revisions; COMMIT",
        "WITH gone AS (DELETE FROM store.revisions RETURNING 1) SELECT * FROM gone",
    ],
)
def test_sql_changes_nothing(command, workspace, query):
    load(workspace, history(("A", "a")))
    assert "The query failed" in command("sql", query, on=workspace, status=1).stderr
    assert value(workspace, "SELECT count(*) FROM store.revisions") == 1


def test_hostile_values_stay_text_in_every_format(command, workspace):
    query = r"SELECT '=1+1' AS formula, E'\x1b[2J\u202e[red]50%' AS escapes, -1 AS number, NULL AS nothing"
    table, as_csv, as_json = (
        command("sql", query, "--format", form, on=workspace).stdout for form in ("table", "csv", "json")
    )
    assert table.splitlines()[2].split() == ["=1+1", r"\x1b[2J\u202e[red]50%", "-1"]
    assert list(csv.reader(io.StringIO(as_csv)))[1] == ["'=1+1", "\x1b[2J\u202e[red]50%", "-1", ""]
    assert json.loads(as_json) == [
        {"formula": "=1+1", "escapes": "\x1b[2J\u202e[red]50%", "number": -1, "nothing": None}
    ]


def test_wrong_usage_and_failure_have_their_own_exit_status(command, workspace):
    assert "--rules" in command("classify", "--rules", "nonsense", status=2).stderr
    assert "no such file" in command("ingest", "missing.xml", on=workspace, status=1).stderr
    broken = shared("exports/undefined-entity.xml")
    assert "undefined-entity.xml: line 83" in command("ingest", broken, on=workspace, status=1).stderr


def test_an_unreachable_database_is_named_without_its_password(command):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"postgresql://user:hunter2@127.0.0.1:{closed.getsockname()[1]}/db"
        done = command("sql", "select 1", "--database-url", url, status=1)
    assert "Cannot reach the database" in done.stderr and "hunter2" not in done.stderr


def test_a_terminal_without_unicode_gets_escapes(command, workspace):
    assert "Zo\\xeb" in command("sql", "SELECT 'Zoë'", on=workspace, PYTHONIOENCODING="ascii").stdout
