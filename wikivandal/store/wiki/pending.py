"""The queue of pages to replay. A page's row here is also the lock on its derived rows."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime

from sqlalchemy import Connection, delete, select

from wikivandal.store.access.bulk import among, stage_rows
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.derived import pending_pages

# A revision costs about as much as this many bytes of text, however short it is.
_WORK_PER_REVISION = 5000


def mark_pending(connection: Connection, changed: Iterable[tuple[int, datetime, int | None]]) -> None:
    """Takes the page id, time and size of each new or changed revision."""
    pages: dict[int, tuple[datetime, int]] = {}
    for page_id, saved_at, size in changed:
        earliest, work = pages.get(page_id, (saved_at, 0))
        pages[page_id] = min(earliest, saved_at), work + _WORK_PER_REVISION + (size or 0)
    if pages:
        stage_rows(connection, pending_pages, ((page_id, *rest) for page_id, rest in pages.items()))
        run_sql(connection, "load/merge_pending_pages")


def next_batch(connection: Connection, taken: Collection[int], max_work: int) -> list[int]:
    """Pages for one task, heaviest first, so that no long page starts last."""
    query = select(pending_pages.c.page_id, pending_pages.c.work).order_by(pending_pages.c.work.desc())
    if taken:
        query = query.where(~among(pending_pages.c.page_id, taken))
    batch = []
    for page_id, work in connection.execute(query.limit(max_work // _WORK_PER_REVISION + 1)):
        batch.append(page_id)
        max_work -= work
        if max_work <= 0:
            break
    return batch


def claim(connection: Connection, page_ids: Sequence[int]) -> dict[int, datetime]:
    """Take pages off the queue until the transaction ends; a rollback puts them back."""
    page_id = pending_pages.c.page_id
    # Everyone locks in the same order, which rules out deadlocks.
    locked = select(page_id).where(among(page_id, page_ids)).order_by(page_id).with_for_update()
    claimed = list(connection.scalars(locked))
    if not claimed:
        return {}
    removal = delete(pending_pages).where(among(page_id, claimed))
    return dict(connection.execute(removal.returning(page_id, pending_pages.c.earliest_change)).all())
