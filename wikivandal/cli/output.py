"""Rows on standard output. Wiki text is hostile, so each format keeps it as plain text."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from itertools import chain, islice
from typing import Any

from wikivandal.printable import csv_line, never_a_formula, printable

_ROWS_MEASURED = 2000
_WIDEST_PADDING = 90


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def print_rows(columns: Sequence[str], rows: Iterable[Sequence[Any]], form: Format) -> None:
    {Format.TABLE: _print_table, Format.CSV: _print_csv, Format.JSON: _print_json}[form](columns, rows)


def _print_table(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Streams: the first rows set the widths. Nothing is cut short."""
    from rich.cells import cell_len

    remaining = iter(rows)
    first = list(islice(remaining, _ROWS_MEASURED))
    by_column = list(zip(columns, *first, strict=True))
    widths = [min(_WIDEST_PADDING, max(cell_len(_table_cell(value)) for value in each)) for each in by_column]
    to_right = [any(_is_number(value) for value in each) for each in by_column]
    for row in chain([columns, ["-" * width for width in widths]], first, remaining):
        cells = []
        for cell, width, right in zip(map(_table_cell, row), widths, to_right, strict=True):
            padding = " " * (width - cell_len(cell))
            cells.append(padding + cell if right else cell + padding)
        print("  ".join(cells).rstrip())


def _table_cell(value: Any) -> str:
    return printable(str(round(value, 4)) if isinstance(value, float) else _as_text(value))


def _print_csv(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    for row in chain([columns], rows):
        sys.stdout.write(csv_line(map(_csv_cell, row)))


def _csv_cell(value: Any) -> str:
    cell = _as_text(value) if _is_number(value) else never_a_formula(_as_text(value))
    return printable(cell) if sys.stdout.isatty() else cell


def _print_json(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    names = _distinct_names(columns)
    separator = "["
    for row in rows:
        finite = (None if isinstance(value, float) and not math.isfinite(value) else value for value in row)
        print(
            separator,
            json.dumps(dict(zip(names, finite, strict=True)), default=json_value),
            sep="\n",
            end="",
        )
        separator = ","
    print("[]" if separator == "[" else "\n]")


def _distinct_names(columns: Sequence[str]) -> list[str]:
    return [name if name not in columns[:place] else f"{name}_{place + 1}" for place, name in enumerate(columns)]


def json_value(value: Any) -> Any:
    if isinstance(value, Decimal) and value.is_finite():
        return int(value) if value == value.to_integral_value() else float(value)
    return _as_text(value)


def _as_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, date):
        return value.isoformat().replace("+00:00", "Z")
    if isinstance(value, memoryview):
        return value.hex()
    if isinstance(value, bool | list | dict):
        return json.dumps(value, ensure_ascii=False, default=json_value)
    return str(value)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal) and not isinstance(value, bool)


def print_record(record: Mapping[str, Any], form: Format) -> None:
    """One row, which a table shows downwards."""
    if form is not Format.TABLE:
        print_rows(list(record), [list(record.values())], form)
        return
    width = max(map(len, record))
    for name, value in record.items():
        print(f"{name:<{width}}  {_table_cell(value)}".rstrip())
