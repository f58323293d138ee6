"""The step that measures new edits, and the rows that the edit model reads."""

from collections.abc import Collection, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple

import pandas as pd
from sqlalchemy import Connection

from wikivandal.features.edit_context import Circumstances
from wikivandal.features.edits import Edit, Measured, Reading, edit_rows, naming_of, padded, read_change
from wikivandal.features.rows import FeatureRows
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.versions import VERSIONS
from wikivandal.features.word_lists import WordLists
from wikivandal.history.track_records import EditorRecord, PageRecord
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.edit_records import Wanted, renew_records
from wikivandal.profiles.profile import Words
from wikivandal.records import Editor, EditorKind
from wikivandal.runtime.fan_out import fan_out, stream_ids
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import among, id_array, replace_rows
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import look_up, run_sql
from wikivandal.store.access.sql_files import sql_digest
from wikivandal.store.schema.tables.features import edit_changes, edit_contents, edit_records
from wikivandal.store.schema.tables.scoring import edit_scores
from wikivandal.store.wiki.changes import Reader, note_everything, pass_on, take_changes
from wikivandal.store.wiki.profile_digests import has_changed
from wikivandal.store.wiki.site import wiki_language
from wikivandal.store.wiki.texts import WHOLE_PAGE, EditTexts, read_edit_texts

_EDITS_A_TASK = 2500
_RECORDS_A_TASK = 15_000

word_lists = lru_cache(maxsize=2)(WordLists)


class StoredEdits(NamedTuple):
    rev_ids: list[int]
    digests: list[int]
    edits: list[Edit]
    rows: FeatureRows


def wiki_words(workspace: Workspace) -> Words:
    with workspace.database.transaction() as connection:
        return workspace.profiles.for_wiki(wiki_language(connection)).words


def compute_edit_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return {"edits": measure_edits(workspace)}


def measure_edits(workspace: Workspace) -> int:
    database, words = workspace.database, wiki_words(workspace)
    with database.transaction() as connection:
        _drop_other_versions(connection, words)
    # The tasks commit on their own. The changes stay noted until the last of them has.
    with database.transaction() as connection:
        take_changes(connection, Reader.EDIT_CHANGES)
        pass_on(connection, Reader.REGULARS)
        batches = stream_ids(connection, "steps/edit_features/edits_to_measure", batch_size=_EDITS_A_TASK)
        count = sum(fan_out(workspace, partial(measure_batch, database, words), batches))
        run_sql(connection, "steps/edit_features/drop_outdated_contents")
        analyze(connection, edit_changes, edit_contents)
    with database.transaction() as connection:
        take_changes(connection, Reader.EDIT_RECORDS, sql_digest("state/record_events"))
        run_sql(connection, "store/changes/changed_editors")
        for reader in (Reader.EDIT_SCORES, Reader.STATES):
            pass_on(connection, reader)
        run_sql(connection, "steps/edit_features/note_editors", reader=Reader.EDIT_SCORES.value)
        wanted = run_sql(connection, "steps/edit_features/records_to_renew", batch_size=_RECORDS_A_TASK)
        list(fan_out(workspace, partial(renew_records, database), map(Wanted._make, wanted)))
        analyze(connection, edit_records)
    return count


def stored_edits(connection: Connection, lists: WordLists, rev_ids: Collection[int]) -> StoredEdits:
    """Those that can be scored, by id."""
    found = look_up(connection, "state/edits", rev_ids=id_array(rev_ids)).all()
    edits = [_edit(*row[2:]) for row in found]
    return StoredEdits([row[0] for row in found], [row[1] for row in found], edits, edit_rows(edits, lists))


def read_edits(database: Database, words: Words, rev_ids: Sequence[int]) -> pd.DataFrame:
    """The same as a frame, with `digest`, `time` and `editor`."""
    with database.transaction() as connection:
        found = stored_edits(connection, word_lists(words), rev_ids)
    known = [each.circumstances for each in found.edits]
    times = pd.to_datetime([each.time for each in known], unit="s", utc=True)
    names = [each.editor and each.editor.name for each in known]
    frame = found.rows.frame().assign(digest=found.digests, time=times, editor=names)
    return frame.set_axis(pd.Index(found.rev_ids, "int64", name="rev_id"))


def measure(connection: Connection, lists: WordLists, rev_ids: Collection[int]) -> int:
    reader, changes, contents = ChangeReader(lists), [], []
    for edit in read_edit_texts(connection, rev_ids):
        (measured, written), key = _read(reader, edit), (edit.rev_id, edit.previous_id)
        contents.append((*key, len(edit.new) - len(edit.old), *written, edit.naming_digest))
        if edit.previous_id != WHOLE_PAGE:
            changes.append((*key, *measured))
    for table, rows in ((edit_changes, changes), (edit_contents, contents)):
        replace_rows(connection, table, among(table.c.rev_id, (row[0] for row in rows)), rows)
    return len(contents)


def measure_batch(database: Database, words: Words, rev_ids: Sequence[int]) -> int:
    with database.transaction() as connection:
        return measure(connection, word_lists(words), rev_ids)


def _read(reader: ChangeReader, edit: EditTexts) -> Reading:
    editor = _editor(0, edit.editor, edit.editor_kind) if edit.editor and edit.editor_kind else None
    naming = naming_of(editor, edit.chosen_title, is_new_page=True)
    if edit.old_title and edit.chosen_title:
        titles = (edit.old_title.encode(), edit.chosen_title.encode())
        return read_change(ChangeReader(reader.lists), *titles, edit.comment, naming._replace(is_move=True))
    return read_change(reader, edit.old, edit.new, edit.comment, naming)


def _drop_other_versions(connection: Connection, words: Words) -> None:
    if is_read_anew := has_changed(connection, "words", f"{VERSIONS['text']} {words.model_dump_json()}"):
        run_sql(connection, "steps/edit_features/drop_changes")
        note_everything(connection, Reader.EDIT_CHANGES)
    if has_changed(connection, "context", str(VERSIONS["context"])) or is_read_anew:
        connection.execute(edit_scores.update().values(digest=0))
        note_everything(connection, Reader.EDIT_RECORDS)


def _edit(values: bytes, added: str, removed: str, editor_id: int | None, name: str, kind: str, *rest: Any) -> Edit:
    comment, title, time, namespace, is_minor, is_revert = rest[:6]
    editor = None if editor_id is None or name is None else _editor(editor_id, name, kind)
    own, page = None if rest[6] is None else EditorRecord(*rest[6:12]), PageRecord(*rest[12:])
    known = Circumstances(editor, comment, title, time, namespace, is_minor, is_revert, own, page)
    return Edit(Measured(padded(values), added, removed, ""), known)


@lru_cache(maxsize=4096)
def _editor(editor_id: int, name: str, kind: str) -> Editor:
    return Editor(editor_id, name, EditorKind(kind))
