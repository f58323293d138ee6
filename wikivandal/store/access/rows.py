"""Run the statements in sql/. A name stands for a file, or for a folder whose files run in order."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import sqlalchemy
from sqlalchemy import Connection, CursorResult, text
from sqlalchemy.engine.default import DefaultDialect

from wikivandal.store.access.sql_files import parameterised_sql, sql_names

Row = dict[str, Any]
Result = CursorResult[*tuple[Any, ...]]


def run_sql(connection: Connection, sql_name: str, **parameters: Any) -> Result:
    """The result of the last statement."""
    return _run(connection, sql_name, parameters)


def look_up(connection: Connection, sql_name: str, **parameters: Any) -> Result:
    """For one statement whose planning takes longer than its work. A pooled connection plans it once."""
    if not connection.get_execution_options().get("keeps_plans"):
        return run_sql(connection, sql_name, **parameters)
    statement, names = _numbered(sql_name)
    if sql_name not in (prepared := connection.connection.info.setdefault("prepared", set())):
        connection.connection.cursor().execute(f'PREPARE "{sql_name}" AS {statement}')
        prepared.add(sql_name)
    arguments = f" ({', '.join(['%s'] * len(names))})" if names else ""
    return connection.exec_driver_sql(f'EXECUTE "{sql_name}"{arguments}', tuple(parameters[name] for name in names))


def stream_sql(
    connection: Connection, sql_name: str, rows_at_once: int, **parameters: Any
) -> Iterator[Sequence[sqlalchemy.Row[*tuple[Any, ...]]]]:
    """For a result that may not fit in memory."""
    return _run(connection, sql_name, parameters, stream_results=True, max_row_buffer=rows_at_once).partitions(
        rows_at_once
    )


def read_rows(connection: Connection, sql_name: str, **parameters: Any) -> list[Row]:
    return [dict(row) for row in run_sql(connection, sql_name, **parameters).mappings()]


def use_one_snapshot(connection: Connection) -> None:
    """First in a transaction. Its queries then agree, even while a classification is published."""
    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")


def _run(connection: Connection, sql_name: str, parameters: Row, **options: Any) -> Result:
    *earlier, last = sql_names(sql_name) or [sql_name]
    for name in earlier:
        connection.execute(text(parameterised_sql(name)), parameters)
    return connection.execute(text(parameterised_sql(last)).execution_options(**options), parameters)


@cache
def _numbered(sql_name: str) -> tuple[str, list[str]]:
    compiled: Any = text(parameterised_sql(sql_name)).compile(dialect=DefaultDialect(paramstyle="numeric_dollar"))
    return str(compiled), compiled.positiontup
