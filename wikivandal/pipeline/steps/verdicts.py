"""The step that turns the evidence on each editor into one verdict."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from sqlalchemy import Connection, delete, update

from wikivandal.assessment.norms import Norms
from wikivandal.assessment.state import EditorState
from wikivandal.assessment.verdict import VERSION, Verdict, judge
from wikivandal.models.starters import starter_path
from wikivandal.models.verdict import FILE_NAME, Weighing
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.labels import newest_time
from wikivandal.pipeline.steps.stored_editors import as_time, read_states
from wikivandal.policy import POLICY
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import among, copy_rows, id_array
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.classification import classifications, editor_verdicts
from wikivandal.store.wiki.models import models_of, threshold_of

_EDITORS_A_TASK = 10_000
_COLUMNS = editor_verdicts.c.keys()


class _Job(NamedTuple):
    database: Database
    draft: int
    norms: Norms
    weighing: Weighing
    vandal_threshold: float | None


def decide_verdicts(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        norms, own = find_norms(connection, draft), classifications.c.classification_id == draft
        connection.execute(update(classifications).where(own).values(norms=norms._asdict()))
        threshold = threshold_of(connection, models_of(connection, draft).get(Kind.VANDAL))
        job = _Job(workspace.database, draft, norms, read_weighing(workspace), threshold)
        method = repr((VERSION, POLICY, norms.accepted, norms.revert_shift, norms.newest, job.weighing, threshold))
        connection.execute(delete(editor_verdicts).where(editor_verdicts.c.classification_id == draft))
        given = {"method": method, "accepted_from": id_array(norms.accepted_from), "batch_size": _EDITORS_A_TASK}
        batches = run_sql(connection, "steps/verdicts/carry_over", classification_id=draft, **given).all()
    count = sum(fan_out(workspace, partial(_judge_batch, job), map(tuple, batches)))
    with workspace.database.transaction() as connection:
        analyze(connection, editor_verdicts)
    return {"editors": count}


def read_weighing(workspace: Workspace) -> Weighing:
    return Weighing.read(starter_path(workspace.settings.starter_models, FILE_NAME))


def find_norms(connection: Connection, draft: int) -> Norms:
    model_id = models_of(connection, draft).get(Kind.SPAM)
    accepted, reverted, scores = run_sql(connection, "steps/verdicts/norms", model_id=model_id).one()
    return Norms.of(dict(accepted), reverted, float(scores), newest_time(connection))


def verdict_row(classification_id: int, state: EditorState, verdict: Verdict, digest: int | None) -> list[object]:
    own = state.conduct
    columns = verdict._asdict() | {
        "classification_id": classification_id,
        "editor_id": state.editor.id,
        "vandal_score": state.vandal and state.vandal.value,
        "spam_score": state.spam and state.spam.value,
        "top_edit_score": own.top_score,
        "last_edit_at": as_time(own.last_at),
        "edits": own.edits,
        "rejected_edits": own.rejected,
        "flagged_edits": own.flagged if own.scored else None,
        "reasons": "; ".join(verdict.reasons),
        "digest": digest,
        "turned_at": as_time(own.turned_at if own.has_turned and verdict.verdict == "spammer" else None),
    }
    return [columns[name] for name in _COLUMNS]


def _judge_batch(job: _Job, batch: tuple[Sequence[int], Sequence[int]]) -> int:
    digests, stored = dict(zip(*batch, strict=True)), editor_verdicts.c
    with job.database.transaction() as connection:
        rows = [
            verdict_row(
                job.draft, each, judge(each, job.norms, job.weighing, job.vandal_threshold), digests[each.editor.id]
            )
            for each in read_states(connection, job.draft, digests)
        ]
        # A task that Dask runs twice, after losing a worker, finds its first rows.
        connection.execute(
            delete(editor_verdicts).where(stored.classification_id == job.draft, among(stored.editor_id, digests))
        )
        copy_rows(connection, editor_verdicts, rows)
    return len(rows)
