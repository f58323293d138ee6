"""The step that turns the evidence on each editor into one verdict."""

from collections.abc import Iterator

import pandas as pd
from sqlalchemy import Connection, delete

from wikivandal.models.starters import starter_path
from wikivandal.models.verdict import FILE_NAME, Weighing
from wikivandal.models.verdict_rules import judge
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import copy_rows
from wikivandal.store.rows import stream_sql
from wikivandal.store.site import wiki_language
from wikivandal.store.tables.classification import editor_verdicts

_EDITORS_AT_ONCE = 20_000


def decide_verdicts(workspace: Workspace, draft: int) -> dict[str, int]:
    weighing = Weighing.read(starter_path(workspace.settings.starter_models, FILE_NAME))
    count = 0
    with workspace.database.transaction() as connection:
        connection.execute(delete(editor_verdicts).where(editor_verdicts.c.classification_id == draft))
        for signals in read_signals(workspace, connection, draft):
            verdicts = judge(signals, weighing).assign(classification_id=draft)
            copy_rows(
                connection,
                editor_verdicts,
                zip(*(verdicts[each.name].tolist() for each in editor_verdicts.c), strict=True),
            )
            count += len(signals)
        analyze(connection, editor_verdicts)
    return {"editors": count}


def read_signals(workspace: Workspace, connection: Connection, draft: int) -> Iterator[pd.DataFrame]:
    """As Python objects, since a float cannot hold an editor's id."""
    sandboxes = [title.lower() for title in workspace.profiles.for_wiki(wiki_language(connection)).places.sandboxes]
    for rows in stream_sql(
        connection, "steps/verdicts/signals", _EDITORS_AT_ONCE, classification_id=draft, sandboxes=sandboxes
    ):
        yield pd.DataFrame(list(map(tuple, rows)), columns=rows[0]._fields, dtype=object)
