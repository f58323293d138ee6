"""The data dictionary, from the comments in the database."""

from itertools import groupby

from wikivandal.store.access.database import Database
from wikivandal.store.access.read_only import read_only_query
from wikivandal.store.access.sql_files import read_sql

_HEADING = "# SQL dictionary\n\nThe views in the schema `analytics`. `wikivandal db dictionary` writes this page."


def data_dictionary(database: Database) -> str:
    lines = [_HEADING]
    with read_only_query(database, read_sql("store/analyst/dictionary")) as (_, rows):
        for (view, purpose), columns in groupby(rows, key=lambda row: row[:2]):
            lines += ["", f"## {view}", "", purpose, "", "| Column | Type | Meaning |", "|---|---|---|"]
            for *_, name, kind, meaning in columns:
                lines.append(f"| `{name}` | {kind.replace('timestamp with time zone', 'timestamptz')} | {meaning} |")
    return "\n".join(lines)
