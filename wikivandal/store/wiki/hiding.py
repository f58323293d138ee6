"""Remove from our copy what the wiki has hidden. It stays hidden, unless a deleted page is restored."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import astuple
from typing import Any

from sqlalchemy import Connection, Row, any_, delete, or_, select, update
from sqlalchemy.dialects.postgresql import insert

from wikivandal.batching import batched
from wikivandal.records import Redaction
from wikivandal.store.access.bulk import among, stage_rows
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.accounts import (
    accounts,
    administrators,
    blocks,
    contributions,
    deletions,
    forgotten_editors,
)
from wikivandal.store.schema.tables.derived import ballots
from wikivandal.store.schema.tables.gate import gate_checks
from wikivandal.store.schema.tables.loaded import bots, editors, pages, redactions, revisions
from wikivandal.store.schema.tables.mending import mend_actions
from wikivandal.store.schema.tables.review import decisions, first_flags, samples, verdict_samples
from wikivandal.store.wiki.changes import note_accounts
from wikivandal.store.wiki.pending import mark_pending
from wikivandal.store.wiki.texts import erase_texts

_IDS_AT_ONCE = 20_000


def redact(connection: Connection, wanted: Sequence[Redaction]) -> int:
    """Returns the number of stored revisions that lost a part. Their pages are left pending."""
    rev_ids = {redaction.rev_id for redaction in wanted}
    affected = select(revisions.c.page_id).where(among(revisions.c.rev_id, rev_ids))
    connection.execute(
        select(pages.c.page_id).where(pages.c.page_id.in_(affected)).order_by(pages.c.page_id).with_for_update()
    )
    record_redactions(connection, wanted)
    unnamed = (redaction.rev_id for redaction in wanted if redaction.editor)
    removal = delete(contributions).where(among(contributions.c.rev_id, unnamed))
    note_accounts(connection, connection.scalars(removal.returning(contributions.c.editor_id)))
    count = apply_redactions(connection, redacted_among(connection, rev_ids))
    beyond_deletion = [
        each.rev_id for each in wanted if (each.text or each.editor or each.comment) and not each.is_deletion
    ]
    if kept := beyond_deletion and run_sql(connection, "load/drop_kept_contents", rev_ids=beyond_deletion).all():
        _drop_features(connection, kept)
    return count + len(kept)


def lift_deletions(connection: Connection, rev_ids: Sequence[int]) -> None:
    run_sql(connection, "load/lift_deletions", rev_ids=list(rev_ids))
    run_sql(connection, "load/free_text_runs", rev_ids=list(rev_ids))


def forget_editor(connection: Connection, editor_id: int) -> int:
    """Remove a name from everything that is about its bearer. Texts and summaries that mention it stay."""
    connection.execute(insert(forgotten_editors).values(editor_id=editor_id).on_conflict_do_nothing())
    own = connection.scalars(select(revisions.c.rev_id).where(revisions.c.editor_id == editor_id))
    count = redact(connection, [Redaction(rev_id, text=False, editor=True, comment=False) for rev_id in own])
    for table in (
        editors,
        accounts,
        administrators,
        contributions,
        bots,
        first_flags,
        decisions,
        samples,
        verdict_samples,
        gate_checks,
    ):
        connection.execute(delete(table).where(table.c.editor_id == editor_id))
    note_accounts(connection, [editor_id])
    is_their_block = mend_actions.c.action == "block", any_(mend_actions.c.editor_ids) == editor_id
    connection.execute(delete(mend_actions).where(*is_their_block))
    connection.execute(delete(blocks).where(blocks.c.target_id == editor_id))
    connection.execute(update(deletions).where(deletions.c.deleter_id == editor_id).values(deleter_id=None))
    connection.execute(delete(ballots).where(or_(ballots.c.source_id == editor_id, ballots.c.target_id == editor_id)))
    return count


def forget_checks(connection: Connection, title: str) -> int:
    """Remove all that the gate has kept about a page, which need never have been saved."""
    is_about = or_(gate_checks.c.page_title == title, gate_checks.c.moved_from == title)
    return connection.execute(delete(gate_checks).where(is_about)).rowcount


def forgotten_among(connection: Connection, editor_ids: Iterable[int]) -> set[int]:
    return set(connection.scalars(select(forgotten_editors).where(among(forgotten_editors.c.editor_id, editor_ids))))


def record_redactions(connection: Connection, wanted: Sequence[Redaction]) -> None:
    if wanted:
        stage_rows(connection, redactions, ((*astuple(each), None) for each in wanted))
        run_sql(connection, "load/merge_redactions")


def redacted_among(connection: Connection, rev_ids: Iterable[int]) -> list[int]:
    queries = (
        select(redactions.c.rev_id).where(among(redactions.c.rev_id, some)) for some in batched(rev_ids, _IDS_AT_ONCE)
    )
    return [rev_id for query in queries for rev_id in connection.scalars(query)]


def apply_redactions(connection: Connection, rev_ids: list[int]) -> int:
    """Carry out the recorded redactions of these revisions, whose pages the caller has locked."""
    changed = rev_ids and run_sql(connection, "load/apply_redactions", rev_ids=rev_ids).all()
    if not changed:
        return 0
    spans = defaultdict(list)
    for row in changed:
        if row.erased_run_id is not None:
            spans[row.erased_run_id].append((row.text_offset, row.size))
    for run_id, erased in spans.items():
        erase_texts(connection, run_id, erased)
    _drop_features(connection, changed)
    return len(changed)


def _drop_features(connection: Connection, changed: Sequence[Row[*tuple[Any, ...]]]) -> None:
    mark_pending(connection, ((row.page_id, row.saved_at, None) for row in changed))
    former_authors = [row.editor_id for row in changed if row.editor_id is not None]
    page_ids, hidden = list({row.page_id for row in changed}), [row.rev_id for row in changed]
    run_sql(connection, "load/drop_features", page_ids=page_ids, rev_ids=hidden, editor_ids=former_authors)
    note_accounts(connection, former_authors)
    run_sql(connection, "gate/hide", page_ids=page_ids, editor_ids=former_authors)
    run_sql(connection, "load/drop_unseen_editors", editor_ids=former_authors)
