"""What has changed in the history, noted for each step that builds on it, so that a night redoes only that.

A step takes its notes in the transaction that does the work: if it fails, they are back.
"""

from collections.abc import Iterable, Mapping
from datetime import datetime
from enum import StrEnum

from sqlalchemy import Connection

from wikivandal.store.access.bulk import id_array, time_array
from wikivandal.store.access.rows import run_sql
from wikivandal.store.wiki.profile_digests import has_changed


class Reader(StrEnum):
    FATES = "fates"
    BALLOTS = "ballots"
    REGULARS = "regulars"
    FIRST_EDITS = "first_edits"
    EDIT_RECORDS = "edit_records"
    EDIT_CHANGES = "edit_changes"
    EDIT_SCORES = "edit_scores"
    STATES = "states"


# The ballots hear from the fates, the regulars from the edit changes, and the scores and states from the records.
_OF_PAGES = [Reader.FATES, Reader.FIRST_EDITS, Reader.EDIT_RECORDS, Reader.EDIT_CHANGES]


def note_pages(connection: Connection, changes: Mapping[int, datetime]) -> None:
    """The pages were replayed from these times on."""
    _note(connection, _OF_PAGES, "page_ids", changes)


def note_records(connection: Connection, changes: Mapping[int, datetime]) -> None:
    """A follower has written records for these pages, perhaps from older ones that a night was replacing."""
    _note(connection, [Reader.EDIT_RECORDS], "page_ids", changes)


def note_former_authors(connection: Connection, changes: Mapping[int, datetime]) -> None:
    """Editors who may have lost an edit, or the revert of one, from these times on. No row would show it."""
    _note(connection, [Reader.FIRST_EDITS, Reader.EDIT_RECORDS], "editor_ids", changes)


def note_accounts(connection: Connection, editor_ids: Iterable[int]) -> None:
    """Something other than the loaded history has changed their first edits."""
    _note(connection, [Reader.FIRST_EDITS, Reader.STATES], "editor_ids", dict.fromkeys(editor_ids))


def note_fates(connection: Connection, page_ids: Iterable[int]) -> None:
    """The pages were deleted or restored."""
    _note(connection, [Reader.FATES], "page_ids", dict.fromkeys(page_ids))


def pass_on(connection: Connection, reader: Reader) -> None:
    """The notes last taken concern a later step too."""
    run_sql(connection, "store/changes/pass_on", reader=reader.value)


def note_everything(connection: Connection, reader: Reader) -> None:
    run_sql(connection, "store/changes/note_everything", reader=reader.value)


def take_changes(connection: Connection, reader: Reader, method: object = None) -> None:
    """Into the temporary tables taken_changes and changed_pages. With another method, all has changed."""
    if has_changed(connection, f"reader {reader}", str(method)):
        note_everything(connection, reader)
    connection.exec_driver_sql("DROP TABLE IF EXISTS pg_temp.taken_changes, pg_temp.changed_pages")
    run_sql(connection, "store/changes/take", reader=reader.value)


def oldest_change(connection: Connection) -> str | None:
    """Among the pages last taken. Given the time itself, the planner can tell a night from a first run."""
    return connection.exec_driver_sql("SELECT cast(min(since) AS text) FROM changed_pages").scalar()


def _note(connection: Connection, readers: list[Reader], column: str, changes: Mapping[int, datetime | None]) -> None:
    if changes:
        ids = {"page_ids": None, "editor_ids": None, column: id_array(changes)}
        run_sql(
            connection, "store/changes/note", readers=list(map(str, readers)), times=time_array(changes.values()), **ids
        )
