"""Each edit's record of its author. A new one is made from the last that is kept, and not from the whole history."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple, Self

from sqlalchemy import Connection

from wikivandal.history.track_records import EditorRecord
from wikivandal.store.access.bulk import among, id_array, replace_rows, time_array
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import look_up
from wikivandal.store.schema.tables.features import edit_changes, edit_records
from wikivandal.store.schema.tables.scoring import edit_scores

_HIDDEN = (None,) * len(EditorRecord._fields)


class Wanted(NamedTuple):
    """As array literals: editors, from when each one's records may have changed, and hidden authors' edits."""

    editor_ids: str
    times: str
    rev_ids: str = "{}"

    @classmethod
    def of(cls, since: Mapping[int, datetime], rev_ids: Iterable[int] = ()) -> Self:
        return cls(id_array(since), time_array(since.values()), id_array(rev_ids))


class Changed(NamedTuple):
    rev_id: int
    digest: int | None
    """None if the edit can no longer be scored."""
    record: Sequence[int | None]


def changed_records(connection: Connection, wanted: Wanted) -> list[Changed]:
    changed: list[Changed] = []
    for _, events in _events(connection, wanted):
        _walk(events, changed)
    return changed


def latest_record(connection: Connection, editor_id: int) -> EditorRecord:
    for _, events in _events(connection, Wanted(id_array([editor_id]), "{infinity}")):
        return _walk(events, [])
    return EditorRecord()


def store_records(connection: Connection, changed: Sequence[Changed]) -> None:
    rows = [(rev_id, digest, *record) for rev_id, digest, record in changed if digest is not None]
    replace_rows(connection, edit_records, among(edit_records.c.rev_id, (each.rev_id for each in changed)), rows)
    if unscorable := [each.rev_id for each in changed if each.digest is None]:
        for table in (edit_changes, edit_scores):
            connection.execute(table.delete().where(among(table.c.rev_id, unscorable)))


def renew_records(database: Database, wanted: Wanted) -> None:
    with database.transaction() as connection:
        store_records(connection, changed_records(connection, wanted))


def _events(connection: Connection, wanted: Wanted) -> Iterator[tuple[int | None, Iterator[Any]]]:
    return groupby(look_up(connection, "state/record_events", **wanted._asdict()).all(), key=itemgetter(0))


def _walk(events: Iterable[Any], changed: list[Changed]) -> EditorRecord:
    """Through one editor's events. It adds the records that differ from those held, and returns the last."""
    record = EditorRecord()
    for editor_id, time, rev_id, is_revert, other_inputs, held_digest, kept in events:
        if rev_id is None:
            record = record.after_being_reverted(time)
            continue
        if kept:
            record = EditorRecord(*kept)
        shown = _HIDDEN if editor_id is None else record
        # Unlike that of None or of a text, the hash of whole numbers is the same in every process.
        digest = None if other_inputs is None else hash((other_inputs, *[each or 0 for each in shown]))
        if digest != held_digest:
            changed.append(Changed(rev_id, digest, shown))
        record = record.after_edit(time, is_revert)
    return record
