import csv
import io

from hypothesis import given
from hypothesis import strategies as st

from wikivandal.printable import csv_line, never_a_formula


def read(line, delimiter):
    return list(csv.reader(io.StringIO(line, newline=""), delimiter=delimiter))


def test_a_title_with_semicolons_is_quoted_and_disarmed():
    assert csv_line(map(never_a_formula, ["A;=1+1;B", "a; b-c", "C"])) == '"A;\'=1+1;B","a; b-c",C\n'


@given(st.lists(st.text('=+-@;,\t\r\n" a', max_size=6), min_size=1, max_size=3))
def test_no_separator_gives_a_formula_and_commas_give_the_cells(cells):
    assert read(csv_line(cells), ",") == [cells]
    line = csv_line(map(never_a_formula, cells))
    for delimiter in ",;\t":
        assert not [cell for row in read(line, delimiter) for cell in row if cell.lstrip(" ").startswith(tuple("=+-@"))]
