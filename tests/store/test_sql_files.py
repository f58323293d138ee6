"""Wiki text stays text, whatever statement and parameter it is sent through."""

from contextlib import suppress

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from tests.shared_data import shared
from tests.wikis import rows
from wikivandal.bundle import bundled_folder
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.store.access import sql_files
from wikivandal.store.access.rows import run_sql

FOLDER = bundled_folder("sql")
NAMES = sorted(str(path.relative_to(FOLDER).with_suffix("")) for path in FOLDER.rglob("*.sql"))
ESCAPES = ["\n", "\r", "'", "\\'", '"', "*/", "$$", ")", ";", "%s", ":most"]
INJECTED = "SELECT FROM pg_class WHERE relname = 'injected'"


@pytest.fixture(scope="module")
def empty(new_workspace):
    return new_workspace()


@settings(max_examples=6)
@given(st.lists(st.sampled_from(ESCAPES), min_size=1, max_size=3), st.booleans())
@example(["\n"], False)
@example(["\n"], True)
def test_hostile_strings_in_every_parameter_of_every_statement(empty, escapes, as_list):
    hostile, tried = f"x{''.join(escapes)} CREATE TABLE public.injected (); COMMIT; --", 0
    with empty.database.transaction() as connection:
        for name in NAMES:
            if parameters := text(sql_files.parameterised_sql(name)).compile().params:
                tried += 1
                # Most parameters are numbers, so most statements fail. They must do nothing else.
                with suppress(DBAPIError):
                    run_sql(connection, name, **dict.fromkeys(parameters, [hostile] if as_list else hostile))
                connection.connection.rollback()
    assert tried > 50 and rows(empty, INJECTED) == []


def test_a_name_inside_a_comment_or_a_quotation_is_no_parameter(empty, tmp_path, monkeypatch):
    monkeypatch.setattr(sql_files, "bundled_folder", lambda name: tmp_path)
    (tmp_path / "quotations.sql").write_text(
        """-- It's about :word.
        SELECT :word, ' :word -- ', E'\\' :word', $a$ :word ' $a$ /* :word */ AS " :word", '5%'"""
    )
    with empty.database.transaction() as connection:
        found = run_sql(connection, "quotations", word="*/'\n").one()
    assert found == ("*/'\n", " :word -- ", "' :word", " :word ' ", "5%")


def test_a_title_with_a_line_break_stays_a_title(workspace):
    ingest(workspace, [str(shared("faults/title-runs-as-sql/wiki.xml"))])
    classify(workspace)
    assert rows(workspace, INJECTED) == [] and rows(workspace, "SELECT FROM editor_verdicts")
