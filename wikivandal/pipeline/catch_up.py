"""Bring derived rows in line with what is loaded and with the profile."""

from sqlalchemy import Connection, bindparam, func, select, text, update

from wikivandal.history.customs import COMMUNITY_NAMESPACES
from wikivandal.pipeline.loading import count_pending, load_and_replay
from wikivandal.pipeline.replay import wiki_customs
from wikivandal.pipeline.workspace import Workspace
from wikivandal.profiles.profile import Causes
from wikivandal.store.profile_digests import has_changed
from wikivandal.store.site import wiki_language
from wikivandal.store.sql_files import read_sql
from wikivandal.store.tables.accounts import blocks

_REASONS_AT_ONCE = 100_000


def catch_up(workspace: Workspace) -> None:
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal profile'))")
        _sort_blocks(connection, workspace.profiles.for_wiki(wiki_language(connection)).blocks)
        if has_changed(connection, "community", wiki_customs(connection, workspace.profiles).digest):
            queue = text(read_sql("load/queue_community_pages"))
            connection.execute(queue, {"namespaces": list(map(int, COMMUNITY_NAMESPACES))})
    if count_pending(workspace.database):
        load_and_replay(workspace, [])


def _sort_blocks(connection: Connection, causes: Causes) -> None:
    if has_changed(connection, "blocks", causes.model_dump_json()):
        connection.execute(update(blocks).values(cause=None))
    unsorted = blocks.c.cause.is_(None)
    while reasons := connection.scalars(
        select(blocks.c.reason).where(unsorted).distinct().limit(_REASONS_AT_ONCE)
    ).all():
        sorted_reasons = (
            func.unnest(bindparam("reasons", reasons), bindparam("causes", list(map(causes.cause_of, reasons))))
            .table_valued("reason", "cause")
            .render_derived()
        )
        connection.execute(
            update(blocks)
            .where(unsorted, blocks.c.reason == sorted_reasons.c.reason)
            .values(cause=sorted_reasons.c.cause)
        )
