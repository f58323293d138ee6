"""Settings from Airflow's Connections, so that secrets can stay in its store."""

from airflow.sdk import Connection
from airflow.sdk.exceptions import AirflowNotFoundException
from psycopg2.extensions import make_dsn

from wikivandal.orchestration.names import DATABASE_CONNECTION, WIKI_CONNECTION
from wikivandal.settings import PREFIX

_DATABASE_EXTRAS = ("sslmode", "sslrootcert", "sslcert", "sslkey", "host")


def connection_variables() -> dict[str, str]:
    """WIKIVANDAL_* variables for the Connections that exist."""
    settings = database_settings()
    if wiki := _find(WIKI_CONNECTION):
        settings |= wiki_settings(wiki)
    return {PREFIX + name.upper(): value for name, value in settings.items()}


def database_settings() -> dict[str, str]:
    database = _find(DATABASE_CONNECTION)
    return {"database_url": database_address(database)} if database else {}


def database_address(connection: Connection) -> str:
    parts = {
        "host": connection.host,
        "port": connection.port,
        "dbname": connection.schema,
        "user": connection.login,
        "password": connection.password,
        **{name: value for name, value in connection.extra_dejson.items() if name in _DATABASE_EXTRAS},
    }
    return str(make_dsn(**{name: value for name, value in parts.items() if value}))


def wiki_settings(connection: Connection) -> dict[str, str]:
    extra = connection.extra_dejson
    given = {
        "wiki_url": _wiki_url(connection),
        "wiki_user": connection.login,
        "wiki_password": connection.password,
        "wiki_token": extra.get("token"),
        "contact": extra.get("contact"),
    }
    return {name: str(value) for name, value in given.items() if value}


def _wiki_url(connection: Connection) -> str | None:
    """The form has the whole address as its host. A URI has been taken apart, with its path as the schema."""
    if not connection.host or "/" in connection.host.split("://")[-1]:
        return connection.host
    origin = connection.host if "://" in connection.host else f"{connection.conn_type}://{connection.host}"
    return f"{origin}{f':{connection.port}' if connection.port else ''}/{connection.schema or ''}"


def _find(name: str) -> Connection | None:
    try:
        connection: Connection = Connection.get(name)
    except AirflowNotFoundException:
        return None
    return connection
