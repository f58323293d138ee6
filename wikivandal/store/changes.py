"""What has changed in the history, noted for each step that builds on it, so that a night redoes only that.

A step takes its notes in the transaction that does the work: if it fails, they are back.
"""

from collections.abc import Collection, Iterable
from datetime import datetime
from enum import StrEnum

from sqlalchemy import Connection

from wikivandal.store.bulk import copy_rows
from wikivandal.store.rows import run_sql
from wikivandal.store.tables.derived import history_changes


class Reader(StrEnum):
    FATES = "fates"
    BALLOTS = "ballots"
    FIRST_EDITS = "first_edits"
    EDIT_RECORDS = "edit_records"
    EDIT_CHANGES = "edit_changes"


# The ballots hear of changes from the fates.
_OF_PAGES = [Reader.FATES, Reader.FIRST_EDITS, Reader.EDIT_RECORDS, Reader.EDIT_CHANGES]


def note_replay(connection: Connection, page_ids: Collection[int]) -> None:
    """Call while the pages are still pending."""
    run_sql(connection, "changes/note_replay", page_ids=list(page_ids), readers=[each.value for each in _OF_PAGES])


def note_former_authors(connection: Connection, authors: Collection[tuple[int, datetime]]) -> None:
    """Editors who may have lost an edit, or the revert of one, from that time on. No row would show it."""
    readers = (Reader.FIRST_EDITS, Reader.EDIT_RECORDS)
    copy_rows(connection, history_changes, ((each.value, None, *author) for each in readers for author in authors))


def note_accounts(connection: Connection, editor_ids: Iterable[int]) -> None:
    """Something other than the loaded history has changed their first edits."""
    copy_rows(connection, history_changes, ((Reader.FIRST_EDITS.value, None, each, None) for each in set(editor_ids)))


def note_everything(connection: Connection, reader: Reader) -> None:
    run_sql(connection, "changes/note_everything", reader=reader.value)


def take_changes(connection: Connection, reader: Reader) -> None:
    """Into the temporary tables taken_changes and changed_pages."""
    connection.exec_driver_sql("DROP TABLE IF EXISTS pg_temp.taken_changes, pg_temp.changed_pages")
    run_sql(connection, "changes/take", reader=reader.value)
