"""The folder, secrets and configuration of the Airflow that `wikivandal airflow` starts."""

import os
import sys
from dataclasses import dataclass, field
from json import dumps
from pathlib import Path

from pydantic import SecretStr

from wikivandal.bundle import bundled_folder
from wikivandal.files import kept_secret
from wikivandal.settings import PREFIX, Settings
from wikivandal.store.access.database import Database
from wikivandal.store.server.embedded import EmbeddedServer

USER = "admin"


@dataclass(frozen=True)
class AirflowHome:
    folder: Path
    host: str
    port: int
    url: str
    password_file: Path | None
    """None when the operator has chosen the password."""
    variables: dict[str, str] = field(repr=False)
    database: Database
    """Airflow's own."""


def prepare_home(settings: Settings, host: str, port: int) -> AirflowHome:
    database = Database(_metadata_database(settings))
    database_url = database.url.replace("postgresql://", "postgresql+psycopg2://", 1)
    folder = settings.home / "airflow"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    chosen = settings.airflow_password
    password = chosen.get_secret_value() if chosen else kept_secret(folder / "password")
    # Written here, or Airflow would make one up and put it in its log.
    (folder / "passwords.json").write_text(dumps({USER: password}))
    url = f"http://{'127.0.0.1' if host == '0.0.0.0' else host}:{port}"

    defaults = {
        "CORE__PARALLELISM": "3",
        "CORE__LOAD_EXAMPLES": "False",
        "CORE__EXECUTOR": "LocalExecutor",
        "CORE__DAGS_ARE_PAUSED_AT_CREATION": str(not settings.wiki_url),
        "CORE__SIMPLE_AUTH_MANAGER_USERS": f"{USER}:admin",
        "CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE": folder / "passwords.json",
        "CORE__FERNET_KEY": kept_secret(folder / "fernet-key"),
        "API__SECRET_KEY": kept_secret(folder / "api-key"),
        "API_AUTH__JWT_SECRET": kept_secret(folder / "jwt-key", size=64),
        "DAG_PROCESSOR__PARSING_PROCESSES": "1",
        "DAG_PROCESSOR__MIN_FILE_PROCESS_INTERVAL": "600",
    }
    # These hold even in a shell that is set up for another Airflow.
    fixed = {
        "CORE__DAGS_FOLDER": bundled_folder("dags"),
        "CORE__PLUGINS_FOLDER": bundled_folder("plugins"),
        "CORE__EXECUTION_API_SERVER_URL": f"{url}/execution/",
        "DATABASE__SQL_ALCHEMY_CONN": database_url,
        "API__HOST": host,
        "API__PORT": port,
    }
    variables = {
        **_airflow_variables(defaults),
        **os.environ,
        **_airflow_variables(fixed),
        **_setting_variables(settings),
        "AIRFLOW_HOME": str(folder),
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")]),
    }
    return AirflowHome(folder, host, port, url, None if chosen else folder / "password", variables, database)


def _metadata_database(settings: Settings) -> str:
    if settings.airflow_database_url:
        return Database.at(settings.airflow_database_url.get_secret_value()).url
    server = EmbeddedServer(settings.home)
    server.start()
    server.create_database("airflow")
    return server.url("airflow")


def _airflow_variables(options: dict[str, object]) -> dict[str, str]:
    return {f"AIRFLOW__{name}": str(value) for name, value in options.items()}


def _setting_variables(settings: Settings) -> dict[str, str]:
    """Tasks get the settings of this command, wherever those came from."""
    given = {name: getattr(settings, name) for name in {"home", *settings.model_fields_set}}
    return {PREFIX + name.upper(): _spelled(value) for name, value in given.items()}


def _spelled(value: object) -> str:
    if isinstance(value, SecretStr):
        return value.get_secret_value()
    return ",".join(value) if isinstance(value, tuple) else str(value)
