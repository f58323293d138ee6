"""Connections. SQLAlchemy is imported late, because `wikivandal sql` should start at once."""

import re
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING

import psycopg2
from psycopg2.extensions import connection as DriverConnection
from psycopg2.extensions import cursor as DriverCursor
from psycopg2.extensions import make_dsn, parse_dsn

from wikivandal.errors import UsageError, WikivandalError

if TYPE_CHECKING:
    from sqlalchemy import Connection, Engine

_ADVICE = {
    "53100": "The database's disk is full. Free some space and run the command again; nothing is half-written.",
    "42501": "The database user lacks a right. It needs to own the database, or CREATE on it.",
}


@dataclass(frozen=True)
class Database:
    """A PostgreSQL address that can travel to Dask workers without showing in their logs."""

    url: str = field(repr=False)
    is_pooled: bool = False
    """For many small transactions: connections are kept, and with them the plans of look-ups."""

    @classmethod
    def at(cls, url: str) -> "Database":
        """Takes libpq's spelling of a URL, and SQLAlchemy's."""
        url = re.sub(r"^(postgres(?:ql)?)\+\w+://", r"\1://", url.strip())
        try:
            parse_dsn(url)
        except psycopg2.ProgrammingError:
            # The driver's message quotes the URL, password and all.
            raise UsageError("The database URL must look like postgresql://user:password@host/name") from None
        return cls(url)

    def connect(self) -> DriverConnection:
        defaults = {"connect_timeout": "15", "application_name": "wikivandal"}
        given = parse_dsn(self.url)
        # Steps analyse their tables often, and a fifth of the usual sample serves as well.
        options = f"{given.get('options', '')} -c timezone=UTC -c jit=off -c default_statistics_target=20"
        options += " -c plan_cache_mode=force_generic_plan" * self.is_pooled
        parameters = {**defaults, **given, "options": options, "client_encoding": "UTF8"}
        try:
            return psycopg2.connect(make_dsn(**parameters))
        except psycopg2.OperationalError as error:
            raise WikivandalError(
                f"Cannot reach the database: {_first_line(error)}. "
                "Check that it runs and that WIKIVANDAL_DATABASE_URL is right for every machine."
            ) from None

    @contextmanager
    def cursor(self, autocommit: bool = False) -> Iterator[DriverCursor]:
        """Without SQLAlchemy. What the caller does not commit is rolled back."""
        with closing(self.connect()) as connection, _explaining_faults(psycopg2.Error):
            connection.autocommit = autocommit
            yield connection.cursor()

    def close(self) -> None:
        _engine(self).dispose()

    @contextmanager
    def transaction(self) -> Iterator["Connection"]:
        from sqlalchemy.exc import DBAPIError

        with _explaining_faults(DBAPIError, psycopg2.Error), _engine(self).begin() as connection:
            yield connection


@contextmanager
def _explaining_faults(*kinds: type[Exception]) -> Iterator[None]:
    try:
        yield
    except kinds as error:
        if message := _explain(getattr(error, "orig", error)):
            raise WikivandalError(message) from error
        raise


@lru_cache(maxsize=4)
def _engine(database: Database) -> "Engine":
    from sqlalchemy import NullPool, create_engine

    address = "postgresql+psycopg2://"
    if database.is_pooled:
        pooled = create_engine(address, creator=database.connect, hide_parameters=True, pool_size=3, pool_pre_ping=True)
        return pooled.execution_options(keeps_plans=True)
    # Other transactions are few and large, and a shared cluster's workers would keep pooled connections for ever.
    return create_engine(address, creator=database.connect, poolclass=NullPool, hide_parameters=True)


def _explain(error: BaseException) -> str | None:
    """A message for faults of the surroundings. A fault of ours keeps its traceback."""
    if advice := _ADVICE.get(getattr(error, "pgcode", None) or ""):
        return f"{_first_line(error)}. {advice}"
    # A connection that is lost during COPY gives a bare DatabaseError.
    if isinstance(error, psycopg2.OperationalError | psycopg2.InterfaceError) or type(error) is psycopg2.DatabaseError:
        return f"The database failed: {_first_line(error)}. Run the command again; nothing is half-written."
    return None


def _first_line(error: BaseException) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".")
