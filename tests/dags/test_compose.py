"""No container engine is needed: the files are checked, and the services' commands run as plain processes."""

import json
import os
import re
import subprocess
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import pytest

from tests.airflow_server import BIN, AirflowApi, process
from tests.live_wiki import DAYS
from tests.mediawiki import free_port, wait_until
from tests.wikis import snapshot
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer
from wikivandal.store.server.postgres_programs import program_folder

DOCKER = Path(__file__).parents[2] / "docker"
PASSWORDS = {"POSTGRES_PASSWORD": "one", "DATABASE_PASSWORD": "two", "AIRFLOW_PASSWORD": "three"}


def compose_config(**variables):
    command = [
        BIN / "docker-compose",
        "--env-file",
        os.devnull,
        "--file",
        DOCKER / "compose.yaml",
        "--profile",
        "live",
        "config",
    ]
    return subprocess.run([*command, "--format", "json"], env=variables, capture_output=True, text=True)


def test_hadolint_accepts_the_dockerfile():
    done = subprocess.run([BIN / "hadolint", DOCKER / "Dockerfile"], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("missing", PASSWORDS)
def test_no_password_has_a_default(missing):
    done = compose_config(**{name: value for name, value in PASSWORDS.items() if name != missing})
    assert done.returncode != 0 and missing in done.stderr


def test_only_loopback_is_published_and_dask_not_at_all():
    services = json.loads(compose_config(**PASSWORDS).stdout)["services"]
    published = {name: port["host_ip"] for name, service in services.items() for port in service.get("ports", [])}
    assert published == dict.fromkeys(["airflow", "postgres", "serve"], "127.0.0.1")


def test_every_service_that_reads_the_wiki_gets_its_login():
    login = {"WIKI_USER": "Ann@bot", "WIKI_PASSWORD": "four", "WIKI_TOKEN": "five"}
    services = json.loads(compose_config(**PASSWORDS, **login).stdout)["services"]
    for name in ("airflow", "follow", "serve"):
        assert {key: services[name]["environment"][f"WIKIVANDAL_{key}"] for key in login} == login


@pytest.mark.parametrize("prefix", ["", "WIKIVANDAL_"])
def test_only_serve_gets_the_login_that_mends_and_the_settings_of_the_gate(prefix):
    given = {f"{prefix}MEND_USER": "Ann@mend", f"{prefix}MEND_PASSWORD": "six", "GATE_TOKEN": "seven"}
    services = json.loads(compose_config(**PASSWORDS, **given, GATE_ACTION="refuse").stdout)["services"]
    wanted = {"MEND_USER": "Ann@mend", "MEND_PASSWORD": "six", "GATE_TOKEN": "seven", "GATE_ACTION": "refuse"}
    assert {key: services["serve"]["environment"][f"WIKIVANDAL_{key}"] for key in wanted} == wanted
    assert [name for name, service in services.items() if re.search("MEND_|GATE_", json.dumps(service))] == ["serve"]


def test_the_image_is_built_once():
    services = json.loads(compose_config(**PASSWORDS).stdout)["services"].values()
    assert [service["pull_policy"] for service in services if "build" in service] == ["build"]
    assert sum(service.get("pull_policy") == "never" for service in services) == 4


def test_a_backfill_through_the_services_commands_equals_one_run(live_wiki, one_shot, tmp_path):
    server, ports = (
        EmbeddedServer(tmp_path / "postgres"),
        {port: free_port() for port in (8080, 8090, 8786, 8787, 8790)},
    )
    config = compose_config(**PASSWORDS, WIKI_URL="WIKI_URL").stdout
    on_this_machine = {
        **{
            f"postgresql://wikivandal:two@postgres:5432/{name}": server.url(name, "wikivandal")
            for name in ("wikivandal", "airflow")
        },
        "0.0.0.0": "127.0.0.1",
        "tcp://dask-scheduler": "tcp://127.0.0.1",
        **{f"{port}{end}": f"{free}{end}" for port, free in ports.items() for end in '"/'},
        '"WIKI_URL"': f'"{live_wiki.url}"',
    }
    config = re.sub("|".join(map(re.escape, on_this_machine)), lambda found: on_this_machine[found[0]], config)
    services = json.loads(config)["services"]

    with ExitStack() as stack:
        server.start()
        stack.callback(server.stop)
        psql = [program_folder() / "psql", server.superuser_url(), "-v", "ON_ERROR_STOP=1"]
        subprocess.run([*psql, "--file", DOCKER / "create-databases.sql"], env=PASSWORDS, check=True)

        def start(name):
            service = services[name]
            variables = {"WIKIVANDAL_HOME": str(tmp_path / name), "WIKIVANDAL_REQUESTS_PER_MINUTE": "60000"}
            variables |= service.get("environment", {})
            started = stack.enter_context(process(service["command"], variables))
            _, program, *arguments = service["healthcheck"]["test"]
            check = partial(
                subprocess.run, [BIN / program, *arguments], capture_output=True, env=os.environ | variables
            )
            wait_until(lambda: started.poll() is not None or not check().returncode, f"{name} to be healthy", every=3)
            assert started.poll() is None

        for name in ("dask-scheduler", "dask-worker", "airflow"):
            start(name)

        airflow = AirflowApi(ports[8080], PASSWORDS["AIRFLOW_PASSWORD"])
        airflow.wait_for_dags()
        airflow.backfill(DAYS[0], DAYS[2])
        assert snapshot(Workspace(Settings(database_url=server.url("wikivandal", "wikivandal")))) == one_shot
        for name in ("follow", "serve"):
            start(name)
