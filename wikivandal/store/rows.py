"""Query results as dictionaries, for showing."""

from typing import Any

from sqlalchemy import Connection, text

from wikivandal.store.sql_files import read_sql

Row = dict[str, Any]


def read_rows(connection: Connection, sql_name: str, **parameters: Any) -> list[Row]:
    return [dict(row) for row in connection.execute(text(read_sql(sql_name)), parameters).mappings()]


def use_one_snapshot(connection: Connection) -> None:
    """First in a transaction. Its queries then agree, even while a classification is published."""
    connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
