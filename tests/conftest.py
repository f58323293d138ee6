"""One real PostgreSQL server and one cluster of real Dask worker processes serve the whole run."""

import itertools
import os
import subprocess
import sys
from contextlib import closing

import pytest
from distributed import Client, LocalCluster
from hypothesis import HealthCheck
from hypothesis import settings as hypothesis_settings
from psycopg2.extensions import parse_dsn

from tests.live_wiki import serve_wiki
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.sources.simulated import write_simulated_wiki
from wikivandal.store.access.database import Database
from wikivandal.store.schema.upgrade import upgrade
from wikivandal.store.server.embedded import EmbeddedServer
from wikivandal.store.server.owner import OWNER

hypothesis_settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
hypothesis_settings.load_profile("seeded")


def pytest_configure():
    """Test processes and workers already fill the cores."""
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a costly fixture run in one process, and each other file stays together."""
    for item in items:
        shared = [name for name in ("live_wiki", "simulated") if name in item.fixturenames]
        group = "live_wiki" if item.path.parent.name == "dags" else next(iter(shared), item.path.stem)
        item.add_marker(pytest.mark.xdist_group(group))
        if group == "live_wiki":
            item.add_marker(pytest.mark.services)
        # The one starts a process for each call, and the other trains three models.
        if {"command", "simulated"}.intersection(item.fixturenames):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def no_settings_of_the_developer(tmp_path_factory):
    empty = tmp_path_factory.mktemp("settings") / "wikivandal.toml"
    empty.touch()
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("WIKIVANDAL_")]:
            patch.delenv(name)
        patch.setenv("WIKIVANDAL_CONFIG", str(empty))
        patch.setenv("WIKIVANDAL_HOME", str(empty.parent / "home"))
        yield
    EmbeddedServer(empty.parent / "home").stop()


def _administer(server, statement):
    with closing(Database(server.superuser_url()).connect()) as connection:
        connection.autocommit = True
        connection.cursor().execute(statement)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    home = tmp_path_factory.mktemp("server")
    (home / "postgres").mkdir(mode=0o700)
    # Nothing here must survive a power cut, and hundreds of databases are made.
    (home / "postgres" / "local.conf").write_text("fsync = off\nfull_page_writes = off\n")
    server = EmbeddedServer(home)
    server.start()
    server.create_database("migrated")
    upgrade(Database(server.url("migrated")))
    _administer(server, "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = 'migrated'")
    yield server
    server.stop()


@pytest.fixture(scope="session")
def client():
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster,
        Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="session")
def new_workspace(server, client, tmp_path_factory):
    """Makes workspaces, each with an empty database or a copy of another's."""
    numbers = itertools.count()

    def make(copy_of=None, **settings):
        name, template = f"test_{next(numbers)}", parse_dsn(copy_of.database.url)["dbname"] if copy_of else "migrated"
        _administer(server, f"CREATE DATABASE {name} OWNER {OWNER} TEMPLATE {template}")
        workspace = Workspace(
            Settings(
                home=tmp_path_factory.mktemp("home"),
                database_url=server.url(name),
                dask_scheduler=client.scheduler.address,
                **{"requests_per_minute": 60_000, **settings},
            )
        )
        workspace.client = client
        return workspace

    return make


@pytest.fixture(scope="session")
def live_wiki(tmp_path_factory):
    with serve_wiki(tmp_path_factory.mktemp("mediawiki")) as wiki:
        yield wiki


@pytest.fixture(scope="session")
def simulated_files(tmp_path_factory):
    return write_simulated_wiki(tmp_path_factory.mktemp("simulated"))


@pytest.fixture(scope="session")
def simulated(new_workspace, simulated_files):
    """The simulated wiki, classified with all three models. A test that changes it takes a copy."""
    workspace = new_workspace()
    ingest(workspace, [str(simulated_files.dump), str(simulated_files.block_log)])
    classify(workspace)
    return workspace


@pytest.fixture
def workspace(new_workspace):
    return new_workspace()


@pytest.fixture(scope="session")
def command():
    """Runs the real command in a process of its own, on a workspace's database and cluster if one is given."""

    def run(*arguments, on=None, status=0, **variables):
        if on:
            variables = {
                "WIKIVANDAL_DATABASE_URL": on.database.url,
                "WIKIVANDAL_DASK_SCHEDULER": on.settings.dask_scheduler,
                "WIKIVANDAL_REQUESTS_PER_MINUTE": 60_000,
                **variables,
            }
        done = subprocess.run(
            [sys.executable, "-m", "wikivandal", *map(str, arguments)],
            env={**os.environ, **{name: str(value) for name, value in variables.items()}},
            capture_output=True,
            text=True,
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run
