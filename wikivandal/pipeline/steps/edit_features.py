"""The step that measures new edits, and the frames that the edit model reads."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Connection, delete

import wikivandal
from wikivandal.features.edit_context import RECORD
from wikivandal.features.edits import TEXT_FEATURES, Measured, edit_frame, measure_text
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.word_lists import WordLists
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.profiles.profile import Words
from wikivandal.runtime.fan_out import fan_out, stream_ids
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import among, id_array, replace_rows
from wikivandal.store.changes import Reader, note_everything, pass_on, take_changes
from wikivandal.store.database import Database
from wikivandal.store.frames import read_frame
from wikivandal.store.profile_digests import has_changed
from wikivandal.store.rows import run_sql
from wikivandal.store.site import wiki_language
from wikivandal.store.tables.features import edit_changes, edit_contents, edit_records
from wikivandal.store.tables.scoring import edit_scores
from wikivandal.store.texts import WHOLE_PAGE, read_edit_texts

_EDITS_A_TASK = 2500

word_lists = lru_cache(maxsize=2)(WordLists)


def wiki_words(workspace: Workspace) -> Words:
    with workspace.database.transaction() as connection:
        return workspace.profiles.for_wiki(wiki_language(connection)).words


def compute_edit_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return {"edits": measure_edits(workspace)}


def measure_edits(workspace: Workspace) -> int:
    words = wiki_words(workspace)
    with workspace.database.transaction() as connection:
        if has_changed(
            connection, "words", " ".join([wikivandal.__version__, words.model_dump_json(), *TEXT_FEATURES])
        ):
            connection.execute(delete(edit_changes))
            connection.execute(edit_scores.update().values(digest=0))
            note_everything(connection, Reader.EDIT_CHANGES)
        take_changes(connection, Reader.EDIT_RECORDS)
        run_sql(connection, "store/changes/changed_editors")
        run_sql(connection, "steps/edit_features/edit_records")
        analyze(connection, edit_records)
    # The tasks commit on their own. The changes stay noted until the last of them has.
    with workspace.database.transaction() as connection:
        take_changes(connection, Reader.EDIT_CHANGES)
        pass_on(connection, Reader.REGULARS)
        batches = stream_ids(connection, "steps/edit_features/edits_to_measure", batch_size=_EDITS_A_TASK)
        count = sum(fan_out(workspace, partial(measure_batch, workspace.database, words), batches))
        run_sql(connection, "steps/edit_features/drop_outdated_contents")
        analyze(connection, edit_changes, edit_contents)
    return count


def read_edits(database: Database, words: Words, rev_ids: Sequence[int]) -> pd.DataFrame:
    with database.transaction() as connection:
        return _frame(connection, words, rev_ids)


def read_unscored_edits(database: Database, words: Words, model_id: int, bounds: Sequence[int]) -> pd.DataFrame:
    parameters: dict[str, Any] = {"model_id": model_id, "low": bounds[0], "high": bounds[1]}
    with database.transaction() as connection:
        return _frame(connection, words, run_sql(connection, "learn/unscored_edits", **parameters).scalars().all())


def _frame(connection: Connection, words: Words, rev_ids: Sequence[int]) -> pd.DataFrame:
    edits = read_frame(connection, "steps/edit_features/measured_edits", rev_ids=id_array(rev_ids)).set_index("rev_id")
    record = np.array(edits["record"].tolist(), float).reshape(-1, len(RECORD))
    edits[list(RECORD)] = record
    edits["editor_undone_share"] /= 100
    measured = list(map(Measured, edits["values"], *(edits[name].tolist() for name in ("added", "removed", "deed"))))
    frame = edit_frame(edits, measured, word_lists(words))
    return frame.assign(digest=edits["digest"], time=edits["saved_at"], editor=edits["editor"])


def measure_batch(database: Database, words: Words, rev_ids: Sequence[int]) -> int:
    reader, changes, contents = ChangeReader(word_lists(words)), [], []
    with database.transaction() as connection:
        for rev_id, previous_id, comment, old, new in read_edit_texts(connection, rev_ids):
            measured, written = measure_text(reader, old, new, comment)
            contents.append((rev_id, previous_id, len(new) - len(old), *written))
            if previous_id != WHOLE_PAGE:
                changes.append((rev_id, previous_id, *measured))
        for table, rows in ((edit_changes, changes), (edit_contents, contents)):
            replace_rows(connection, table, among(table.c.rev_id, (row[0] for row in rows)), rows)
    return len(contents)
