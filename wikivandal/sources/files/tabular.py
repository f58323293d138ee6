"""Reads users' tables by column name. Readers of text files take lines and times from here too."""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from wikivandal.errors import InputError
from wikivandal.sources.files.compression import Source
from wikivandal.sources.files.text_lines import MAX_LINE_CHARACTERS, Line, read_lines
from wikivandal.sources.files.times import parse_time

__all__ = [
    "HEADER_SEARCH_LINES",
    "find_header",
    "parse_time",
    "read_lines",
    "read_table",
    "rows_under",
    "split_line",
]

HEADER_SEARCH_LINES = 50

Columns = Mapping[str, Sequence[str]]
"""Each column's name, with the other spellings that a header may use, best first."""

Row = tuple[int, dict[str, str]]
"""The line on which the row starts, and its values by column."""


@dataclass(frozen=True, slots=True)
class Header:
    line: int
    delimiter: str
    cells: list[str]
    required: dict[str, int]
    optional: dict[str, int]


class MissingHeaderError(InputError):
    """The file is not the table that was asked for."""


def read_table(
    path: Source, required: Columns, optional: Columns | None = None, encoding: str | None = None
) -> Iterator[Row]:
    """Values are trimmed strings. An optional column that the file lacks is left out of every row."""
    lines = read_lines(path, encoding)
    header = find_header(path, islice(lines, HEADER_SEARCH_LINES), required, optional or {})
    if header is None:
        wanted = "; ".join(" or ".join(dict.fromkeys([name, *others])) for name, others in required.items())
        raise MissingHeaderError(f"{path}: no header in the first {HEADER_SEARCH_LINES} lines has the columns {wanted}")
    yield from rows_under(path, header, lines)


def parse_flag(value: str) -> bool:
    """A yes-or-no cell; an empty one is no."""
    word = value.strip().lower()
    if word in ("true", "t", "yes", "y", "1", "1.0"):
        return True
    if word in ("false", "f", "no", "n", "0", "0.0", ""):
        return False
    raise InputError(f"{value[:40]!r} is neither true nor false")


def find_header(path: Source, lines: Iterable[Line], required: Columns, optional: Columns) -> Header | None:
    """The first line that names every required column. Takes no line beyond it."""
    for number, line in lines:
        # Tab wins a tie, so the values of a one-column table may hold commas.
        splits = [(delimiter, split_line(line, delimiter)) for delimiter in "\t,;"]
        for delimiter, cells in sorted(splits, key=lambda split: -len(split[1])):
            names = [_plain(cell) for cell in cells]
            positions = _positions(names, required)
            if len(positions) < len(required):
                continue
            header = Header(number, delimiter, cells, positions, _positions(names, optional))
            for position in (header.required | header.optional).values():
                if names.count(names[position]) > 1:
                    raise InputError(f"{path}: line {number}: two columns are called {cells[position]!r}")
            return header
    return None


def rows_under(path: Source, header: Header, lines: Iterable[Line]) -> Iterator[Row]:
    positions = header.required | header.optional
    width, needed = len(header.cells), max(header.required.values(), default=0) + 1
    for number, cells in _split_rows(path, lines, header.delimiter):
        # Files joined with `cat` repeat their header.
        if not any(cells) or (width > 1 and cells == header.cells):
            continue
        if len(cells) < needed or any(cells[width:]):
            raise InputError(f"{path}: line {number}: {len(cells)} values under a header of {width} columns")
        cells += [""] * (width - len(cells))
        yield number, {name: cells[position] for name, position in positions.items()}


def split_line(line: str, delimiter: str) -> list[str]:
    """Trimmed cells. Quotes that do not follow the rules of CSV are taken as text."""
    cells = line.split(delimiter)
    if '"' in line and _is_quoted_properly(line, delimiter):
        cells = next(_csv_reader([line], delimiter))
    return [cell.strip() for cell in cells]


def _is_quoted_properly(line: str, delimiter: str) -> bool:
    cell = rf' *+(?:"(?:[^"]|"")*+"|(?!")[^{delimiter}]*+)'
    return re.fullmatch(rf"{cell}(?:{delimiter}{cell})*+", line) is not None


def _split_rows(path: Source, lines: Iterable[Line], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    if delimiter == "\t":
        # Most tab-separated files quote nothing, so a stray quote must not swallow the lines after it.
        yield from ((number, split_line(line, delimiter)) for number, line in lines)
        return
    row_start = 0

    def texts() -> Iterator[str]:
        nonlocal row_start
        for number, line in lines:
            row_start = row_start or number
            yield line + "\n"

    try:
        for cells in _csv_reader(texts(), delimiter):
            yield row_start, [cell.strip() for cell in cells]
            row_start = 0
    except csv.Error as error:
        raise InputError(f"{path}: line {row_start}: a quoted value is not closed properly: {error}") from error


def _csv_reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    # The limit is global to the process, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_CHARACTERS))
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def _positions(names: list[str], columns: Columns) -> dict[str, int]:
    positions = {}
    for column, spellings in columns.items():
        for spelling in map(_plain, [column, *spellings]):
            if spelling in names:
                positions[column] = names.index(spelling)
                break
    return positions


def _plain(name: str) -> str:
    return re.sub(r"[\s_.-]+", "", name.casefold())
