"""The task that walks pages' histories and writes what follows from them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import Any

from sqlalchemy import Connection, Table, delete, select, update

from wikivandal.history import checkpoint
from wikivandal.history.customs import COMMUNITY_NAMESPACES, Ballot, Customs
from wikivandal.history.page_history import Outcome, PageHistory, Step
from wikivandal.pipeline.steps.page_walk import TimedStep, stored_steps
from wikivandal.profiles import Profiles
from wikivandal.records import NOBODY, Editor, Page, editor_named
from wikivandal.store.access.bulk import among, copy_rows, id_array
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.derived import ballots, checkpoints, edit_links, edits, interactions, reverts
from wikivandal.store.schema.tables.loaded import pages
from wikivandal.store.schema.tables.scoring import survivals
from wikivandal.store.wiki import pending
from wikivandal.store.wiki.changes import note_former_authors, note_pages
from wikivandal.store.wiki.editors import store_editors
from wikivandal.store.wiki.hiding import forgotten_among
from wikivandal.store.wiki.revision_batch import PackedHistory
from wikivandal.store.wiki.site import is_case_sensitive, namespace_names, wiki_language
from wikivandal.store.wiki.texts import TextReader

# A shorter history is replayed faster than its checkpoint is written and read.
_CHECKPOINT_FROM = 16
_ROWS_AT_ONCE = 5000
_BEGINNING = datetime(1, 1, 2, tzinfo=UTC)
_BY_TIME = attrgetter("saved_at", "rev_id")


def wiki_customs(connection: Connection, profiles: Profiles) -> Customs:
    community = profiles.for_wiki(wiki_language(connection)).community
    return Customs(community, namespace_names(connection), is_case_sensitive(connection))


def replay_pages(database: Database, profiles: Profiles, page_ids: Sequence[int]) -> int:
    """Extend each page from its checkpoint, or replay it if something older has arrived."""
    with database.transaction() as connection:
        changes = pending.claim(connection, page_ids)
        resumed = _take_checkpoints(connection, changes)
        _clear(connection, {page_id: since for page_id, since in changes.items() if page_id not in resumed})
        note_pages(connection, changes)
        connection.execute(update(survivals).where(among(survivals.c.page_id, changes)).values(checked_with=None))
        # Votes are read anew from each page's latest text.
        connection.execute(delete(ballots).where(among(ballots.c.page_id, resumed), ballots.c.kind == "election"))

        since = {page_id: resumed[page_id][0] if page_id in resumed else None for page_id in changes}
        writer = _Writer(connection, wiki_customs(connection, profiles), _community_pages(connection, changes))
        for page_id, steps in groupby(stored_steps(connection, since), key=itemgetter(0)):
            history = checkpoint.unpack(resumed.pop(page_id)[1]) if page_id in resumed else PageHistory()
            writer.walk(page_id, history, steps)
        store_editors(connection, writer.finish())
    return len(changes)


def replay_new_pages(profiles: Profiles, connection: Connection, histories: Sequence[PackedHistory]) -> set[Editor]:
    """From memory, in the transaction that stores them. The caller stores the editors that it returns."""
    community_pages = {each.page.id: each.page for each in histories if each.page.namespace in COMMUNITY_NAMESPACES}
    writer = _Writer(connection, wiki_customs(connection, profiles), community_pages)
    texts = TextReader(connection, {run_id: run for each in histories for run_id, run in each.runs.items()})
    starts: dict[int, datetime] = {}
    for history in histories:
        page_id, rows = history.page.id, sorted(history.rows.values(), key=_BY_TIME)
        steps = (
            (page_id, saved_at, Step(rev_id, parent_id, editor_id or NOBODY, sha1, texts.read(*place), is_wikitext))
            for rev_id, _, parent_id, saved_at, editor_id, *place, _, _, sha1, _, is_wikitext in rows
        )
        writer.walk(page_id, PageHistory(), steps)
        starts[page_id] = rows[0].saved_at
    note_pages(connection, starts)
    return writer.finish()


def start_over(connection: Connection, page_ids: Sequence[int]) -> None:
    """Before revisions move between these pages. Either may be replayed first, so both are cleared now."""
    pending.mark_pending(connection, ((page_id, _BEGINNING, None) for page_id in page_ids))
    _clear(connection, dict.fromkeys(page_ids, _BEGINNING))


def _clear(connection: Connection, changes: dict[int, datetime]) -> None:
    former_authors: dict[int, datetime] = {}
    for page_id, last_saved_at, authors in run_sql(connection, "load/clear_derived_rows", page_ids=id_array(changes)):
        if last_saved_at >= (since := changes[page_id]):
            former_authors |= {each: min(since, former_authors.get(each, since)) for each in authors}
    note_former_authors(connection, former_authors)


def _community_pages(connection: Connection, page_ids: Iterable[int]) -> dict[int, Page]:
    query = select(*pages.c["page_id", "namespace", "title"]).where(
        among(pages.c.page_id, page_ids), among(pages.c.namespace, COMMUNITY_NAMESPACES)
    )
    return {row.page_id: Page(*row) for row in connection.execute(query)}


class _Writer:
    def __init__(self, connection: Connection, customs: Customs, community_pages: dict[int, Page]) -> None:
        self._connection, self._customs, self._community_pages = connection, customs, community_pages
        self._rows: defaultdict[Table, list[Sequence[Any]]] = defaultdict(list)
        self._ballots: list[tuple[int, int | None, str, Ballot]] = []

    def walk(self, page_id: int, history: PageHistory, steps: Iterator[TimedStep]) -> None:
        page = self._community_pages.get(page_id)
        for _, saved_at, step in steps:
            outcome = history.advance(step)
            self._add_edit(page_id, saved_at, step, outcome)
            if page and outcome.added_lines and step.is_wikitext:
                awards = self._customs.barnstars(page, step.editor_id, outcome)
                self._ballots += [(page_id, step.rev_id, "barnstar", award) for award in awards]
        if page:
            votes = self._customs.votes(page, history.ownership.lines)
            self._ballots += [(page_id, None, "election", vote) for vote in votes]
        if history.length >= _CHECKPOINT_FROM:
            self._rows[checkpoints].append((page_id, saved_at, checkpoint.pack(history)))

    def finish(self) -> set[Editor]:
        """Returns the editors whom the ballots name."""
        named = {each for row in self._ballots for each in row[3][:2]}
        forgotten = forgotten_among(self._connection, named)
        kept = [row for row in self._ballots if forgotten.isdisjoint(row[3][:2])]
        self._rows[ballots] = [(*place, *ballot[:3]) for *place, ballot in kept]
        self._flush()
        return {editor_named(name) for row in kept for name in row[3].names}

    def _add_edit(self, page_id: int, saved_at: datetime, step: Step, outcome: Outcome) -> None:
        rows = self._rows
        rows[edits].append(
            (
                step.rev_id,
                page_id,
                step.editor_id or None,
                outcome.previous_id,
                outcome.restored_id,
                outcome.position,
                outcome.is_attributable,
                outcome.is_unchanged,
                outcome.own_edits if step.editor_id else None,
                outcome.revert_marks,
            )
        )
        for undone_id, author_id in zip(outcome.undone_ids, outcome.undone_authors, strict=True):
            is_by_another = NOBODY not in (author_id, step.editor_id) and author_id != step.editor_id
            rows[reverts].append((undone_id, step.rev_id, saved_at, author_id if is_by_another else None))
        if outcome.interactions:
            rows[interactions] += [(step.rev_id, step.editor_id, *each) for each in outcome.interactions]
        if outcome.added_lines and any(links := self._customs.links(outcome, step.is_wikitext)):
            rows[edit_links].append((step.rev_id, *links))
        if len(rows[edits]) + len(rows[interactions]) >= 4 * _ROWS_AT_ONCE:
            self._flush()

    def _flush(self) -> None:
        for table, rows in self._rows.items():
            copy_rows(self._connection, table, rows)
        self._rows.clear()


def _take_checkpoints(connection: Connection, changes: dict[int, datetime]) -> dict[int, tuple[datetime, bytes]]:
    """Remove the pages' checkpoints, and return those that lie before every change."""
    removal = delete(checkpoints).where(among(checkpoints.c.page_id, changes)).returning(checkpoints)
    return {
        page_id: (saved_at, state)
        for page_id, saved_at, state in connection.execute(removal)
        if saved_at < changes[page_id] and checkpoint.is_readable(state)
    }
