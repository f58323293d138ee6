"""What a crawl should fetch without being asked: a small wiki's whole past, and a large one's missing days."""

import logging
from collections.abc import Iterator
from datetime import datetime, timedelta

from wikivandal.records import Window
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql

log = logging.getLogger(__name__)

_FURTHEST_BACK = timedelta(days=90)
_DAY = timedelta(days=1)


def gaps(database: Database, since: datetime | None, until: datetime) -> list[Window]:
    with database.transaction() as connection:
        return [Window(*row) for row in run_sql(connection, "load/crawl/gaps", since=since, until=until)]


def followed_since(database: Database) -> datetime | None:
    with database.transaction() as connection:
        since: datetime | None = run_sql(connection, "load/crawl/followed_since").scalar_one()
    return since


def missing_days(database: Database, until: datetime) -> Iterator[Window]:
    """The newest first."""
    if (since := followed_since(database)) and since < until:
        if since < until - _FURTHEST_BACK and (older := gaps(database, since, until - _FURTHEST_BACK)):
            log.warning(
                "Days from %s on are missing, and too old to be fetched unasked. Give --since.", f"{older[0].since:%F}"
            )
        for gap in reversed(gaps(database, max(since, until - _FURTHEST_BACK), until)):
            end = gap.until
            while gap.since and end and end > gap.since:
                midnight = end.replace(hour=0, minute=0, second=0, microsecond=0)
                yield (day := Window(max(gap.since, midnight if midnight < end else midnight - _DAY), end))
                end = day.since
