"""Remove from our copy what the wiki has hidden. What is hidden once stays hidden, whatever is loaded later."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import astuple

from sqlalchemy import Connection, text

from wikivandal.records import Redaction
from wikivandal.store.bulk import stage_rows
from wikivandal.store.pending import mark_pending
from wikivandal.store.sql_files import read_sql
from wikivandal.store.tables.loaded import redactions
from wikivandal.store.texts import erase_texts


def record_redactions(connection: Connection, wanted: Sequence[Redaction]) -> None:
    if wanted:
        stage_rows(connection, redactions, map(astuple, wanted))
        connection.execute(text(read_sql("load/merge_redactions")))


def apply_redactions(connection: Connection, rev_ids: Collection[int]) -> int:
    """Carry out the recorded redactions of these revisions, whose pages the caller has locked."""
    changed = connection.execute(text(read_sql("load/apply_redactions")), {"rev_ids": list(rev_ids)}).all()
    if not changed:
        return 0
    spans = defaultdict(list)
    for row in changed:
        if row.erased_run_id is not None:
            spans[row.erased_run_id].append((row.text_offset, row.size))
    for run_id, erased in spans.items():
        erase_texts(connection, run_id, erased)
    mark_pending(connection, ((row.page_id, row.saved_at, row.size) for row in changed))
    former_authors = [row.editor_id for row in changed if row.editor_id is not None]
    connection.execute(text(read_sql("load/drop_unseen_editors")), {"editor_ids": former_authors})
    return len(changed)
