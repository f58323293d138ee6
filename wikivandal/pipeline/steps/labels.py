"""The step that brings the kept state of each editor up to date, and with it their label."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from wikivandal.assessment import conduct, norms
from wikivandal.assessment.labels import is_settled, label_of
from wikivandal.pipeline.steps.drafts import analyze, fill_by_sql
from wikivandal.pipeline.steps.stored_editors import Held, as_time, read_held, sum_up, wiki_tallying
from wikivandal.policy import POLICY
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import among, copy_rows
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.access.sql_files import sql_digest
from wikivandal.store.schema.tables.classification import account_labels
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.store.schema.tables.states import editor_states
from wikivandal.store.wiki.changes import Reader, note_everything, take_changes
from wikivandal.store.wiki.models import models_of

_EDITS_A_TASK = 20_000
_RULES = ("state/facts", "state/rulings", "views/01_wiped_edits", "views/02_heeded_reverts")


class _Job(NamedTuple):
    database: Database
    tallying: conduct.Tallying
    model_id: int | None
    newest: int


def label_accounts(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        model_id = models_of(connection, draft).get(Kind.EDIT)
    return label_accounts_with(workspace, draft, model_id)


def label_accounts_with(workspace: Workspace, draft: int, model_id: int | None) -> dict[str, int]:
    """A state holds the scores of one edit model. No label depends on them."""
    # The tasks commit on their own. The changes stay noted until the last of them has.
    with workspace.database.transaction() as connection:
        job = _Job(
            workspace.database, wiki_tallying(workspace, connection, model_id), model_id, newest_time(connection)
        )
        tallying = (sorted(job.tallying.sandboxes), *job.tallying[1:])
        # The scoring steps note what has changed, and a first classification may have gone without them.
        if connection.scalar(select(editor_states.c.editor_id).limit(1)) is None:
            note_everything(connection, Reader.STATES)
        take_changes(connection, Reader.STATES, (model_id, tallying, POLICY, conduct.LAYOUT, sql_digest(*_RULES)))
        stale = run_sql(connection, "steps/labels/stale_editors", newest=job.newest, batch_size=_EDITS_A_TASK)
        changed = sum(fan_out(workspace, partial(_renew, job), map(tuple, stale)))
        analyze(connection, editor_states)
        labelled = fill_by_sql(connection, account_labels, draft, "steps/labels/accounts")
    return {"changed_editors": changed, "accounts": labelled}


def newest_time(connection: Connection) -> int:
    newest = connection.scalar(select(func.max(revisions.c.saved_at)))
    return int(newest.timestamp()) if newest else 0


def _renew(job: _Job, batch: tuple[Sequence[int], Sequence[datetime | None], Sequence[int]]) -> int:
    editor_ids, times, digests = batch
    anew = {editor_id for editor_id, after in zip(editor_ids, times, strict=True) if after is None}
    with job.database.transaction() as connection:
        held = sum_up(connection, read_held(connection, editor_ids, job.tallying), anew, job.tallying, job.model_id)
        rows = [
            _row(editor_id, held[editor_id], digest, job.newest)
            for editor_id, digest in zip(editor_ids, digests, strict=True)
            if editor_id in held and held[editor_id].conduct.edits
        ]
        connection.execute(editor_states.delete().where(among(editor_states.c.editor_id, editor_ids)))
        copy_rows(connection, editor_states, rows)
    return len(rows)


def _row(editor_id: int, held: Held, digest: int, newest: int) -> tuple[object, ...]:
    own = held.conduct
    return (
        *(editor_id, conduct.pack(own), as_time(own.first_at), as_time(own.last_at), digest, is_settled(own, newest)),
        *held.label_columns(label_of(own, held.rulings, newest)),
        norms.level_of(own.mean_score or 0),
        norms.was_accepted(own),
        own.mean_score if norms.was_turned_away(own) else None,
        as_time(own.turned_at if own.has_turned else None),
    )
