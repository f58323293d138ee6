"""A page keeps its history when its id changes, and an account when it is renamed."""

import logging
from collections.abc import Sequence
from datetime import datetime

from sqlalchemy import Connection, func, select

from wikivandal.pipeline.load.replay import start_over
from wikivandal.records import Editor, EditorKind
from wikivandal.store.access.bulk import among
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import editors, pages, revisions
from wikivandal.store.wiki.changes import note_accounts
from wikivandal.store.wiki.copies import NameClaim, PageClaim
from wikivandal.store.wiki.editors import editor_on_wiki, store_editors
from wikivandal.store.wiki.hiding import forgotten_among
from wikivandal.store.wiki.pending import mark_pending

log = logging.getLogger(__name__)


def newest_revision_time(database: Database) -> datetime | None:
    with database.transaction() as connection:
        newest: datetime | None = connection.scalar(select(func.max(revisions.c.saved_at)))
    return newest


def settle(database: Database, claims: Sequence[PageClaim | NameClaim], held_until: datetime | None) -> None:
    """`held_until` is the time of the newest revision from before this load. Pages are left pending."""
    with database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal identity'))")
        continued = [PageClaim(one, other, []) for one, other in run_sql(connection, "load/identity/continued_pages")]
        for claim in (*(each for each in claims if isinstance(each, PageClaim)), *continued):
            _settle_page(connection, claim)
        renames = (each for each in claims if isinstance(each, NameClaim))
        for rename in sorted(renames, key=lambda each: each.origin.newest or 0):
            _settle_name(connection, rename, held_until)


def _settle_page(connection: Connection, claim: PageClaim) -> None:
    """Under one title they are one page, as after a restoration. Otherwise only the shared revisions move."""
    both = select(pages).where(among(pages.c.page_id, claim[:2])).order_by(pages.c.page_id).with_for_update()
    if len(found := connection.execute(both).all()) < 2:
        return
    older, newer = sorted(found, key=lambda page: (page.titled_at, page.page_id))
    rev_ids = None if older.title == newer.title else claim.rev_ids
    if rev_ids is None or newer.page_id == claim.claimed_id:
        start_over(connection, claim[:2])
        run_sql(connection, "load/identity/move_revisions", old_id=older.page_id, new_id=newer.page_id, rev_ids=rev_ids)
    run_sql(connection, "load/identity/drop_empty_pages", page_ids=list(claim[:2]))


def _settle_name(connection: Connection, claim: NameClaim, held_until: datetime | None) -> None:
    """The newer copy has the newer name."""
    origin, own = claim.origin, revisions.c
    is_open = select(own.editor_id).where(among(own.rev_id, claim.rev_ids), own.editor_id == claim.held_id)
    name = connection.scalar(select(editors.c.name).where(editors.c.editor_id.in_(is_open)))
    if not name or not origin.newest or forgotten_among(connection, [claim.claimed.id]):
        return
    held = editor_on_wiki(connection, name)
    if {held.kind, editor_on_wiki(connection, claim.claimed.name).kind} != {EditorKind.ACCOUNT}:
        return
    either = select(func.max(own.saved_at)).where(among(own.editor_id, [held.id, claim.claimed.id]))
    known_until = max(filter(None, [connection.scalar(either), held_until]))
    # A name that is given up can be taken by someone else, whose edits must not go along.
    rev_ids = claim.rev_ids if held.id in origin.editor_ids else None
    if origin.is_live or origin.newest >= known_until:
        _rename(connection, held, claim.claimed, min(origin.newest, held_until or origin.newest), rev_ids)
    elif rev_ids is None:
        _rename(connection, claim.claimed, held, origin.newest, None)


def _rename(connection: Connection, old: Editor, new: Editor, until: datetime, rev_ids: list[int] | None) -> None:
    names = {"old_id": old.id, "new_id": new.id, "name": new.name, "until": until}
    if moved := run_sql(connection, "load/identity/rename_revisions", **names, rev_ids=rev_ids).all():
        store_editors(connection, [new])
        run_sql(connection, "load/identity/rename_records", **names)
        mark_pending(connection, ((page_id, saved_at, None) for page_id, saved_at in moved))
        note_accounts(connection, [old.id, new.id])
        run_sql(connection, "load/drop_unseen_editors", editor_ids=[old.id])
        log.info("The account %s is now %s.", old.name, new.name)
