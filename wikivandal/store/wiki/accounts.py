"""Store logs, accounts and first edits. Storing any of them twice changes nothing."""

from collections.abc import Iterable, Sequence

from sqlalchemy import Connection

from wikivandal.batching import batched
from wikivandal.records import Account, Block, Contribution, Deletion, LogEntry, Redaction
from wikivandal.store.access.bulk import stage_rows
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.accounts import accounts, administrators, blocks, contributions, deletions
from wikivandal.store.wiki.changes import note_accounts, note_fates
from wikivandal.store.wiki.hiding import redact

_ENTRIES_AT_ONCE = 20_000


def store_log(database: Database, entries: Iterable[LogEntry]) -> int:
    """Returns the number of entries read."""
    count = 0
    for batch in batched(entries, _ENTRIES_AT_ONCE):
        with database.transaction() as connection:
            redact(connection, [entry for entry in batch if isinstance(entry, Redaction)])
            rows = (
                (
                    b.target.id,
                    b.logged_at,
                    b.action,
                    b.target.name,
                    b.reason,
                    b.is_indefinite,
                    b.is_partial,
                    None,
                    b.block_id,
                    b.administrator and b.administrator.id,
                )
                for b in batch
                if isinstance(b, Block)
            )
            stage_rows(connection, blocks, rows)
            run_sql(connection, "load/merge_blocks")
            _store_deletions(connection, [entry for entry in batch if isinstance(entry, Deletion)])
            _store_administrators(connection, batch)
        count += len(batch)
    return count


def _store_administrators(connection: Connection, entries: Sequence[LogEntry]) -> None:
    named = {entry.administrator for entry in entries if isinstance(entry, Block)}
    named |= {entry.deleter for entry in entries if isinstance(entry, Deletion)}
    stage_rows(connection, administrators, ((each.id, each.name) for each in named if each))
    run_sql(connection, "load/merge_administrators")


def _store_deletions(connection: Connection, entries: Sequence[Deletion]) -> None:
    if entries:
        rows = (
            (d.title, d.logged_at, d.action, d.log_id, d.page_id, d.deleter and d.deleter.id, d.reason, None)
            for d in entries
        )
        stage_rows(connection, deletions, rows)
        note_fates(connection, run_sql(connection, "load/merge_deletions").scalars())


def store_accounts(connection: Connection, found: Sequence[Account], first_edits: Iterable[Contribution]) -> None:
    stage_rows(connection, accounts, ((each.editor.id, each.registered_at, list(each.groups)) for each in found))
    run_sql(connection, "load/merge_accounts")
    rows = (
        (
            edit.rev_id,
            edit.editor.id,
            edit.page.id,
            edit.saved_at,
            edit.page.namespace,
            edit.size_change,
            edit.page.title,
        )
        for edit in first_edits
    )
    stage_rows(connection, contributions, rows)
    note_accounts(connection, run_sql(connection, "load/merge_contributions").scalars())
