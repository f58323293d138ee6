from contextlib import closing
from pathlib import Path

import pandas as pd
import psycopg2
import pytest
from scipy.stats import binomtest

from tests.wikis import history, load, rows, value
from wikivandal.pipeline.classify import classify
from wikivandal.store.access.database import Database
from wikivandal.store.access.read_only import read_only_query
from wikivandal.store.access.sql_files import read_sql, sql_names
from wikivandal.store.patrol.review import decide, draw_sample
from wikivandal.store.schema.dictionary import data_dictionary
from wikivandal.store.server.analyst import address, analyst_role


@pytest.mark.parametrize("name", sql_names("examples"))
def test_each_worked_question_has_an_answer_for_an_analyst(simulated, name):
    with read_only_query(simulated.database, read_sql(name), analyst_role(simulated.database)) as (_, found):
        assert list(found)


def test_the_dictionary_is_fresh(workspace):
    page = Path(__file__).parents[2] / "docs/analyst/dictionary.md"
    assert page.read_text().strip() == data_dictionary(workspace.database), "Run: wikivandal db dictionary"


def test_the_analyst_reads_every_view_and_nothing_else(simulated, command):
    url = command("db", "url", on=simulated).stdout.strip()
    with closing(psycopg2.connect(url)) as connection, connection.cursor() as cursor:
        connection.autocommit = True
        cursor.execute("SELECT viewname FROM pg_views WHERE schemaname = 'analytics'")
        for (view,) in cursor.fetchall():
            cursor.execute(f"SELECT * FROM {view} LIMIT 1")
        cursor.execute("SET default_transaction_read_only = off")
        for forbidden in ("SELECT * FROM store.text_runs", "DELETE FROM store.blocks", "CREATE TABLE analytics.t ()"):
            with pytest.raises(psycopg2.errors.InsufficientPrivilege):
                cursor.execute(forbidden)
    assert "analytics only" in command("sql", "SELECT * FROM store.pages", on=simulated, status=1).stderr
    assert "615" in command("sql", "SELECT count(*) FROM editor_verdicts", "--database-url", url).stdout
    for_pandas = address(simulated.database, analyst_role(simulated.database), "postgresql+psycopg2")
    assert len(pd.read_sql("SELECT * FROM editor_verdicts", for_pandas)) == 615


def test_the_analysts_address_holds_no_secret_of_the_owner():
    database = Database("host=db.invalid port=6432 dbname=w user=owner password='p@ss' sslmode=require")
    assert address(database, "w_analyst") == "postgresql://w_analyst@db.invalid:6432/w?sslmode=require"
    assert address(database) == "postgresql://owner:p%40ss@db.invalid:6432/w?sslmode=require"


def test_days_pages_wars_and_runs_worked_out_by_hand(workspace):
    steps = [("A", "a"), ("B", "b"), ("A", "a"), ("B", "b"), ("A", "a"), ("C", "a c"), ("C", "a c c")]
    calm = "'''Peat''' is a [[soil]] that forms in wet ground over many centuries.\n\n[[Category:Soils]]"
    load(workspace, history(*steps) + history(("A", calm), page=2))
    classify(workspace)
    assert rows(workspace, "SELECT edits, editors, rejected_edits, flagged_edits FROM daily_figures") == [
        (8, 3, 2, value(workspace, "SELECT count(*) FROM edit_scores WHERE is_flagged"))
    ]
    assert rows(workspace, "SELECT page_title, edits, rejected_editors FROM attacked_pages") == [("Page 1", 7, 1)]
    assert rows(workspace, "SELECT editor, opponent, reverts FROM edit_wars") == [("A", "B", 3)]
    assert rows(workspace, "SELECT edits, diff_url FROM edit_runs WHERE editor = 'C'") == [
        (2, "https://test.invalid/wiki/Main_Page?diff=1006&oldid=1004")
    ]


def test_a_sample_is_stratified_and_its_interval_is_wilsons(simulated, new_workspace):
    workspace = new_workspace(copy_of=simulated)
    with workspace.database.transaction() as connection:
        assert [draw_sample(connection, 2, seed) for seed in (5, 5, None)] == [1, 2, 3]
    drawn = [
        rows(
            workspace,
            f"SELECT editor, decile FROM samples WHERE sample_id = {n} AND network_class = 'vandal' ORDER BY 2, 1",
        )
        for n in (1, 2, 3)
    ]
    assert drawn[0] == drawn[1] != drawn[2] and [decile for _, decile in drawn[0]] == sorted([*range(1, 11)] * 2)
    with workspace.database.transaction() as connection:
        for place, (editor, _) in enumerate(drawn[0][:10]):
            decide(connection, editor, "benign" if place < 2 else "spammer", "someone")
    query = "SELECT ARRAY[accuracy, low, high] FROM sample_accuracy WHERE sample_id = 1 AND network_class = 'vandal'"
    assert value(workspace, query) == pytest.approx([0.8, *binomtest(8, 10).proportion_ci(method="wilson")], abs=1e-4)
