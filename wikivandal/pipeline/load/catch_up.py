"""Bring derived rows in line with what is loaded and with the profile."""

from sqlalchemy import Connection, Table, bindparam, func, select, update

from wikivandal.history import addresses
from wikivandal.history.customs import COMMUNITY_NAMESPACES
from wikivandal.pipeline.load.dispatch import count_pending, load_and_replay
from wikivandal.pipeline.load.replay import wiki_customs
from wikivandal.profiles.profile import Causes
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.accounts import blocks, deletions
from wikivandal.store.wiki.profile_digests import has_changed, record_first
from wikivandal.store.wiki.site import wiki_language

_REASONS_AT_ONCE = 100_000


def catch_up(workspace: Workspace) -> None:
    sort_reasons(workspace)
    with workspace.database.transaction() as connection:
        has_other_customs = has_changed(connection, "community", wiki_customs(connection, workspace.profiles).digest)
        if has_other_customs:
            # The first releases recorded no reader of links. Only their customs tell them from a new database.
            record_first(connection, "links", "1")
        if has_changed(connection, "links", str(addresses.VERSION)):
            # A link that was missed left no row, so any page may have one.
            run_sql(connection, "load/queue_pages", namespaces=None)
        elif has_other_customs:
            run_sql(connection, "load/queue_pages", namespaces=list(map(int, COMMUNITY_NAMESPACES)))
    if count_pending(workspace.database):
        load_and_replay(workspace, [])


def sort_reasons(workspace: Workspace) -> None:
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal profile'))")
        causes = workspace.profiles.for_wiki(wiki_language(connection)).blocks
        for log in (blocks, deletions):
            _sort_reasons(connection, log, causes)


def _sort_reasons(connection: Connection, log: Table, causes: Causes) -> None:
    if has_changed(connection, log.name, causes.model_dump_json()):
        connection.execute(update(log).values(cause=None))
    unsorted = log.c.cause.is_(None)
    while reasons := connection.scalars(select(log.c.reason).where(unsorted).distinct().limit(_REASONS_AT_ONCE)).all():
        sorted_reasons = (
            func.unnest(bindparam("reasons", reasons), bindparam("causes", list(map(causes.cause_of, reasons))))
            .table_valued("reason", "cause")
            .render_derived()
        )
        connection.execute(
            update(log).where(unsorted, log.c.reason == sorted_reasons.c.reason).values(cause=sorted_reasons.c.cause)
        )
