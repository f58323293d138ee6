"""Wiki text that cannot steer a terminal, run in a spreadsheet, or turn the text around it."""

import re
from collections.abc import Iterable

# Terminal escapes, and the marks that turn the direction of the text after them.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
# Many spreadsheets split at semicolons or tabs. They then miss the quotes, so a cell may start inside ours.
_FORMULA_START = re.compile(r"""\A(?=[\t\r])|(?:\A|(?<=[;\t\r\n]))(?=[ "]*+[-=+@])""")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]')


def printable(text: str) -> str:
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def never_a_formula(cell: str) -> str:
    return _FORMULA_START.sub("'", cell)


def csv_line(cells: Iterable[str]) -> str:
    """Python's writer would leave semicolons and tabs unquoted."""
    quoted = ('"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells)
    return (",".join(quoted) or '""') + "\n"
