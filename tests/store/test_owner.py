"""On the embedded server the product works as a role that is no superuser, also in a home of an older version."""

import subprocess

import psycopg2
import pytest

from tests.wikis import execute, history, load, snapshot, value
from wikivandal.errors import WikivandalError
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.access.database import Database
from wikivandal.store.schema.upgrade import upgrade
from wikivandal.store.server.analyst import address, analyst_role
from wikivandal.store.server.embedded import EmbeddedServer
from wikivandal.store.server.postgres_programs import program_folder

# The kinds of object that Airflow's migrations make, and some that an operator may have added.
OTHERS = """
CREATE TYPE state AS ENUM ('queued'); CREATE TYPE pair AS (a int, b int); CREATE DOMAIN positive AS int;
CREATE TABLE job (id serial PRIMARY KEY, n int GENERATED ALWAYS AS IDENTITY, state state); CREATE SEQUENCE loose;
CREATE SCHEMA "odd; %s {}"; CREATE MATERIALIZED VIEW "odd; %s {}"."a""b" AS SELECT 1;
CREATE PROCEDURE tidy(int) LANGUAGE sql AS ''; CREATE STATISTICS joint ON id, n FROM job
"""


def run(database, statement):
    with database.cursor(autocommit=True) as cursor:
        cursor.execute(statement)
        return cursor.fetchall() if cursor.description else None


def made_by_the_superuser(server, name):
    run(Database(server.superuser_url()), f"CREATE DATABASE {name} TEMPLATE template0")
    return Database(server.superuser_url(name))


@pytest.mark.slow
def test_a_new_home_can_neither_run_programs_nor_read_files_nor_gain_those_rights(tmp_path):
    try:
        workspace = Workspace(Settings(home=tmp_path))
        assert value(workspace, "SELECT current_setting('is_superuser')") == "off"
        assert analyst_role(workspace.database) == "wikivandal_analyst"
        for statement in (
            "COPY (SELECT 1) TO PROGRAM 'true'",
            "SELECT pg_read_file('PG_VERSION')",
            "SET ROLE postgres",
            "GRANT pg_execute_server_program TO CURRENT_USER",
            "CREATE ROLE other SUPERUSER",
        ):
            with pytest.raises(WikivandalError, match="lacks a right"):
                run(workspace.database, statement)
    finally:
        EmbeddedServer(tmp_path).stop()


def test_a_database_of_the_superuser_is_handed_over_with_its_analyst_and_can_be_backed_up(server, workspace, tmp_path):
    workspace.database = made_by_the_superuser(server, "older")
    upgrade(workspace.database)
    load(workspace, history(("A", "a"), ("B", "a b")))
    analyst, before = Database(address(workspace.database, analyst_role(workspace.database))), snapshot(workspace)

    server.create_database("older")
    workspace.database = Database(server.url("older"))
    assert snapshot(workspace) == before
    upgrade(workspace.database)
    execute(workspace, "CREATE VIEW analytics.later AS SELECT 1")
    assert run(analyst, "SELECT count(*) FROM revisions, later") == [(2,)]
    assert analyst_role(workspace.database) == "older_analyst"

    dump, programs = tmp_path / "wiki.dump", program_folder()
    subprocess.run([programs / "pg_dump", "--format=custom", "--file", dump, workspace.database.url], check=True)
    run(workspace.database, "CREATE DATABASE restored")
    restoring = [programs / "pg_restore", "--no-owner", "--no-privileges", "--dbname", server.url("restored"), dump]
    subprocess.run(restoring, check=True)
    workspace.database = Database(server.url("restored"))
    assert snapshot(workspace) == before


def test_every_kind_of_object_is_handed_over_whenever_it_was_made(server):
    as_superuser, as_owner = made_by_the_superuser(server, "others"), Database(server.url("others"))
    for _ in range(2):
        run(as_superuser, OTHERS)
        with pytest.raises(WikivandalError, match="lacks a right"):
            run(as_owner, "TABLE job")
        server.create_database("others")
        run(as_owner, "INSERT INTO job (state) VALUES ('queued'); ALTER STATISTICS joint SET STATISTICS 5")
        run(as_owner, "DROP TABLE job; DROP TYPE state, pair, positive; DROP SEQUENCE loose; DROP PROCEDURE tidy")
        run(as_owner, 'DROP MATERIALIZED VIEW "odd; %s {}"."a""b"; DROP SCHEMA "odd; %s {}"')


def test_the_superuser_calls_no_function_of_the_owner(server):
    server.create_database("own_path")
    run(
        as_owner := Database(server.url("own_path")),
        """CREATE FUNCTION to_regrole(text) RETURNS oid LANGUAGE plpgsql AS $$ BEGIN RAISE 'called'; END $$;
        ALTER DATABASE own_path SET search_path = public, pg_catalog""",
    )
    with pytest.raises(psycopg2.Error, match="called"):
        run(as_owner, "SELECT to_regrole('postgres')")
    server.create_database("own_path")
