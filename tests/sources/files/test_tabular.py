import gzip
from datetime import UTC, datetime

import pytest

from tests.shared_data import shared
from wikivandal.errors import InputError, UsageError
from wikivandal.sources.files.tabular import parse_time, read_lines, read_table
from wikivandal.sources.files.text_lines import MAX_LINE_CHARACTERS


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return saved


@pytest.fixture
def table(saved):
    return lambda content: list(read_table(saved(content), {"user": ["user name"], "id": []}, {"why": []}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_lines(saved, encoding, ending):
    content = gzip.compress(ending.join(["Zoë", "", "a\u2028b"]).encode(encoding))
    assert list(read_lines(saved(content))) == [(1, "Zoë"), (2, ""), (3, "a\u2028b")]


def test_other_encodings_must_be_named(saved):
    path = saved(b"plain\n" * 5000 + "Zoë".encode("cp1252"))
    with pytest.raises(InputError, match=r"table\.csv: line 5001: .*--encoding"):
        list(read_lines(path))
    assert list(read_lines(path, "cp1252"))[-1] == (5001, "Zoë")
    with pytest.raises(UsageError, match="klingon"):
        list(read_lines(path, "klingon"))


def test_line_limit(saved):
    with pytest.raises(InputError, match="line 2: longer than 16,000,000"):
        list(read_lines(saved("a\n" + "b" * (MAX_LINE_CHARACTERS + 1))))


@pytest.mark.parametrize("delimiter", ",;\t")
def test_untidy_table(table, delimiter):
    content = 'Blocks, by "user\n\n ID |other|"User_Name"|\n007|x| NA |\n|||\n\n8||"a,;""b"|\n'
    assert table(content.replace("|", delimiter)) == [
        (4, {"user": "NA", "id": "007"}),
        (7, {"user": 'a,;"b', "id": "8"}),
    ]


def test_values_over_several_lines_and_short_rows(table):
    assert table('user,id,why\na,1,"two\r\nlines"\nuser,id,why\nb,2') == [
        (2, {"user": "a", "id": "1", "why": "two\nlines"}),
        (5, {"user": "b", "id": "2", "why": ""}),
    ]


def test_stray_quotes_in_tab_separated_files_are_text(table):
    assert [row["user"] for _, row in table('user\tid\n"a\t1\n"b" c\t2')] == ['"a', '"b" c']


def test_one_column_may_hold_commas(saved):
    assert list(read_table(saved("Title\nParis, Texas"), {"title": []})) == [(2, {"title": "Paris, Texas"})]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("user,why\na,b", "user or user name; id"),
        ("user,id,ID\n", "line 1: two columns"),
        ("user,id\na,1\nb", "line 3: 1 values"),
        ("user,id\na,b,1", "line 2: 3 values"),
        ('user,id\n"a,1\nb,2', "line 2: a quoted value"),
    ],
)
def test_faults(table, content, cause):
    with pytest.raises(InputError, match=cause):
        table(content)


def test_real_block_log():
    rows = read_table(shared("blocks/enwiki-block-log.csv"), {"timestamp": [], "target": []})
    assert {parse_time(row["timestamp"]).year for _, row in rows} == set(range(2004, 2022))


@pytest.mark.parametrize(
    "value",
    [
        "2024-01-31T13:45:00Z",
        " 2024-01-31 13:45 ",
        "2024-01-31 14:45:00.000+01",
        "2024-01-31 08:45:00 -0500",
        "2024/1/31 13:45 UTC",
        "20240131134500",
        "20240131T134500Z",
        "13:45, 31 January 2024 (UTC)",
        "Jan 31st, 2024 1:45 PM",
        "Wed, 31 Jan 2024 13:45:00 GMT",
        "31-Jan-2024 13:45",
        "31.01.2024 13:45",
        "1/31/2024 13:45",
    ],
)
def test_times(value):
    assert parse_time(value).isoformat() == "2024-01-31T13:45:00+00:00"


@pytest.mark.parametrize("value", ["2024-02-01", "20240201", "1 Feb 2024", "February 1, 2024 12:00 am"])
def test_a_date_starts_at_midnight(value):
    assert parse_time(value) == datetime(2024, 2, 1, tzinfo=UTC)


def test_ambiguous_date():
    with pytest.raises(InputError, match="day first or month first"):
        parse_time("01/02/2024")


@pytest.mark.parametrize("value", ["", "soon", "2024", "2024-02-30", "31/01/24", "1706708700", "2024-01-31 13:45 EST"])
def test_not_times(value):
    with pytest.raises(InputError, match="is not a time"):
        parse_time(value)
