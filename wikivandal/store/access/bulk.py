"""Bulk transfers by COPY."""

import io
import re
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from operator import itemgetter
from types import NoneType
from typing import Any

from psycopg2.errors import DeadlockDetected, UniqueViolation
from sqlalchemy import ARRAY, BigInteger, ColumnElement, Connection, Table, any_, cast, literal
from sqlalchemy.exc import DBAPIError

from wikivandal.batching import batched

_ROWS_PER_COPY = 50_000
_NEEDS_QUOTING = re.compile(r'[\\\0\t\n\r"]')


def _text(value: str) -> str:
    # PostgreSQL text cannot hold NUL.
    escaped = value.replace("\\", "\\\\").replace("\0", "\ufffd")
    return escaped.replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r")


def _array(values: Sequence[Any]) -> str:
    if not values or isinstance(values[0], int):
        return id_array(values)
    if not _NEEDS_QUOTING.search("".join(values)):
        return '{"' + '","'.join(values) + '"}'
    quoted = ('"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"' for value in values)
    return _text("{" + ",".join(quoted) + "}")


_FORMATS: dict[type, Callable[[Any], str]] = {
    NoneType: lambda _: "\\N",
    bool: ("f", "t").__getitem__,
    int: repr,
    float: repr,
    str: _text,
    bytes: lambda value: "\\\\x" + value.hex(),
    datetime: datetime.isoformat,
    list: _array,
    tuple: lambda numbers: "{" + ("%.9g," * len(numbers) % numbers)[:-1] + "}",
}


def copy_rows(connection: Connection, table: Table, rows: Iterable[Sequence[Any]]) -> None:
    """Each row has every column, in the table's order."""
    copy_into(connection, f"{table.fullname} ({_names(table)})", rows)


def replace_rows(connection: Connection, table: Table, old: ColumnElement[bool], rows: Sequence[Sequence[Any]]) -> None:
    """A follower and a classification may write the same rows at once. The one that loses tries again."""
    for tries_left in (2, 1, 0):
        try:
            with connection.begin_nested():
                connection.execute(table.delete().where(old))
                copy_rows(connection, table, rows)
        except (UniqueViolation, DeadlockDetected, DBAPIError) as error:
            if not tries_left or not isinstance(getattr(error, "orig", error), UniqueViolation | DeadlockDetected):
                raise
        else:
            return


def stage_rows(connection: Connection, table: Table, rows: Iterable[Sequence[Any]]) -> None:
    """Copy into the temporary table staged_<name>, for a statement that merges it into the real one."""
    staged = f"staged_{table.name}"
    connection.exec_driver_sql(
        f"CREATE TEMPORARY TABLE IF NOT EXISTS {staged} (LIKE {table.fullname}) ON COMMIT DROP; DELETE FROM {staged}"
    )
    copy_into(connection, f"{staged} ({_names(table)})", rows)


def _names(table: Table) -> str:
    return ", ".join(f'"{column.name}"' for column in table.columns)


def copy_into(connection: Connection, destination: str, rows: Iterable[Sequence[Any]]) -> None:
    """A list becomes an array, and a tuple an array of 32-bit floats."""
    cursor: Any = connection.connection.cursor()
    for batch in batched(rows, _ROWS_PER_COPY):
        columns = [_cells(list(map(itemgetter(place), batch))) for place in range(len(batch[0]))]
        data = "\n".join(map("\t".join, zip(*columns, strict=True))) + "\n"
        stream = io.BytesIO(data.encode(errors="replace"))
        cursor.copy_expert(f"COPY {destination} FROM STDIN", stream, size=1 << 20)


def _cells(column: Sequence[Any]) -> Iterable[str]:
    """Column by column, most values need no step in Python."""
    kinds = set(map(type, column))
    if kinds == {str}:
        joined = "".join(column)
        return map(_text, column) if any(mark in joined for mark in "\\\0\t\n\r") else column
    if len(kinds) == 1:
        return map(_FORMATS[kinds.pop()], column)
    if kinds == {int, NoneType}:
        return ["\\N" if value is None else str(value) for value in column]
    return [_FORMATS[type(value)](value) for value in column]


def copy_out_binary(connection: Connection, query: str, parameters: dict[str, Any]) -> memoryview:
    """The rows of a query in PostgreSQL's binary COPY format, less its header and trailer."""
    cursor: Any = connection.connection.cursor()
    stream = io.BytesIO()
    cursor.copy_expert(cursor.mogrify(f"COPY ({query}) TO STDOUT (FORMAT binary)", parameters), stream)
    return stream.getbuffer()[19:-2]


def id_array(ids: Iterable[int]) -> str:
    """An array literal. For thousands of values it is far cheaper to send and to plan than a list."""
    return "{" + ",".join(map(str, ids)) + "}"


def time_array(times: Iterable[datetime | None]) -> str:
    return "{" + ",".join([time.isoformat() if time else "NULL" for time in times]) + "}"


def among(column: ColumnElement[int], ids: Iterable[int]) -> ColumnElement[bool]:
    return column == any_(cast(literal(id_array(ids)), ARRAY(BigInteger)))
