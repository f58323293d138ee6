"""Imports and moderated edits arrive under a time that may be crawled already. Only their ids are new."""

import logging
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import chain, islice

from sqlalchemy import func, select

from wikivandal.batching import batched
from wikivandal.pipeline.load.gaps import followed_since, gaps
from wikivandal.records import Revision, Window
from wikivandal.sources.api.client import WikiClient
from wikivandal.sources.api.revisions import TEXTS_PER_REQUEST, describe, highest_id, ids_around, newest_id
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import revisions

log = logging.getLogger(__name__)

# With more ids open, most belong to times that are yet to be listed, at a tenth of the cost.
_FEW_IDS = 1000


class IdCheck:
    """Made before a window of the whole wiki is listed, so that what arrives later is left to the next check."""

    def __init__(self, database: Database, wiki: WikiClient, window: Window, most: int) -> None:
        self._database, self._wiki, self._window, self._most = database, wiki, window, most
        self._followed_since = followed_since(database)
        with database.transaction() as connection:
            held = connection.scalar(select(func.max(revisions.c.rev_id))) or 0
        self._low, self._high = 1, highest_id(wiki, max(held, newest_id(wiki)))
        with database.transaction() as connection:
            run_sql(connection, "load/crawl/start_checking", followed_since=self._followed_since, highest=self._high)

    def missed(self, present: datetime, is_following: bool) -> Iterator[Revision]:
        """Once the window is stored: the revisions, without texts, that no later listing would bring."""
        if not (rev_ids := self._ids_to_ask_for()):
            return
        # A follower has heard of times that no recorded crawl covers.
        since = self._window.until if is_following else self._followed_since or self._window.until
        to_be_listed = gaps(self._database, since, present) if since and since < present else []
        for some in batched(rev_ids, TEXTS_PER_REQUEST):
            for revision in describe(self._wiki, some):
                time = revision.saved_at
                if time in self._window or not (time >= present or any(time in gap for gap in to_be_listed)):
                    yield revision

    def finish(self) -> None:
        """Once all that was missed is stored. These ids are never asked for again."""
        if self._low <= self._high:
            with self._database.transaction() as connection:
                run_sql(connection, "load/crawl/mark_checked", low=self._low, high=self._high)

    def _ids_to_ask_for(self) -> Sequence[int]:
        if len(rev_ids := self._open_ids(_FEW_IDS + 1)) <= _FEW_IDS:
            return rev_ids
        # Only those that were given out during the window. Other windows check the rest.
        before, after = ids_around(self._wiki, self._window)
        self._low, self._high = before + 1, min(after or self._high, self._high)
        if len(rev_ids := self._open_ids(self._most + 1)) <= self._most:
            return rev_ids
        log.warning(
            "Over %s revisions with ids from %s to %s are missing, as after a large import. "
            "Load a dump, or give --all-pages.",
            *(f"{each:,}" for each in (self._most, self._low, self._high)),
        )
        return []

    def _open_ids(self, most: int) -> Sequence[int]:
        if self._low > self._high:
            return []
        with self._database.transaction() as connection:
            ranges = run_sql(connection, "load/crawl/open_ids", low=self._low, high=self._high, most=most).all()
        return list(islice(chain.from_iterable(range(*each) for each in ranges), most))
