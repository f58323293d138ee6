"""Run the statements in sql/."""

from typing import Any

from sqlalchemy import Connection, CursorResult, text

from wikivandal.store.sql_files import read_sql

Row = dict[str, Any]


def run_sql(connection: Connection, sql_name: str, **parameters: Any) -> CursorResult[*tuple[Any, ...]]:
    return connection.execute(text(read_sql(sql_name)), parameters)


def read_rows(connection: Connection, sql_name: str, **parameters: Any) -> list[Row]:
    return [dict(row) for row in run_sql(connection, sql_name, **parameters).mappings()]


def use_one_snapshot(connection: Connection) -> None:
    """First in a transaction. Its queries then agree, even while a classification is published."""
    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
