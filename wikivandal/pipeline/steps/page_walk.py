"""Stored revisions, as the steps of a walk through their pages."""

from collections.abc import Collection, Iterator
from datetime import datetime
from itertools import groupby
from operator import itemgetter

from sqlalchemy import Connection, select

from wikivandal.history import checkpoint
from wikivandal.history.page_history import PageHistory, Step
from wikivandal.records import NOBODY
from wikivandal.store.access.bulk import among, id_array, time_array
from wikivandal.store.access.rows import stream_sql
from wikivandal.store.schema.tables.derived import checkpoints
from wikivandal.store.wiki.texts import TextReader

_ROWS_AT_ONCE = 5000

TimedStep = tuple[int, datetime, Step]
"""With its page id."""


def walked_pages(connection: Connection, page_ids: Collection[int]) -> Iterator[tuple[int, PageHistory]]:
    """Each after its last revision. Only long pages have a checkpoint."""
    short = set(page_ids)
    for page_id, _, state in connection.execute(select(checkpoints).where(among(checkpoints.c.page_id, page_ids))):
        if checkpoint.is_readable(state):
            short.remove(page_id)
            yield page_id, checkpoint.unpack(state)
    for page_id, steps in groupby(stored_steps(connection, dict.fromkeys(short)), key=itemgetter(0)):
        history = PageHistory()
        for *_, step in steps:
            history.advance(step)
        yield page_id, history


def stored_steps(connection: Connection, since: dict[int, datetime | None]) -> Iterator[TimedStep]:
    texts = TextReader(connection)
    wanted = {"page_ids": id_array(since), "checkpoint_times": time_array(since.values())}
    for rows in stream_sql(connection, "load/revisions_to_replay", _ROWS_AT_ONCE, **wanted):
        texts.prefetch({row.text_run_id for row in rows} - {None})
        for page_id, rev_id, parent_id, saved_at, editor_id, sha1, is_wikitext, *place in rows:
            digest = None if sha1 is None else bytes(sha1)
            yield (
                page_id,
                saved_at,
                Step(rev_id, parent_id, editor_id or NOBODY, digest, texts.read(*place), is_wikitext),
            )
