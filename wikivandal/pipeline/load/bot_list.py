"""The operator's list of bots."""

import logging
from collections.abc import Sequence
from pathlib import Path

from sqlalchemy import select
from sqlalchemy.dialects.postgresql import insert

from wikivandal.records import editor_named
from wikivandal.sources.lists.names import user_spellings
from wikivandal.store.access.bulk import among
from wikivandal.store.access.database import Database
from wikivandal.store.schema.tables.loaded import bots, editors

log = logging.getLogger(__name__)

_SHOWN = 10


def load_bots(database: Database, path: Path, names: Sequence[str]) -> None:
    """A name that matches nobody is kept too, for later loads."""
    spelt = {name: [editor_named(each).id for each in user_spellings(name)] for name in names}
    with database.transaction() as connection:
        is_listed = among(editors.c.editor_id, (each for ids in spelt.values() for each in ids))
        known = set(connection.scalars(select(editors.c.editor_id).where(is_listed)))
        chosen = {next((each for each in ids if each in known), ids[-1]) for ids in spelt.values()}
        if chosen:
            connection.execute(insert(bots).on_conflict_do_nothing(), [{"editor_id": each} for each in sorted(chosen)])
    if unmatched := [name for name, ids in spelt.items() if known.isdisjoint(ids)]:
        shown = ", ".join(unmatched[:_SHOWN]) + ", ..." * (len(unmatched) > _SHOWN)
        log.warning(
            "Warning: %s: %s of its %s names match no editor so far: %s", path, len(unmatched), len(spelt), shown
        )
