"""Scores: for what is new in the wiki, and for corpora."""

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from sqlalchemy import Connection, Table

from wikivandal.errors import UsageError
from wikivandal.features.accounts import whole
from wikivandal.models.model import Score
from wikivandal.models.model_file import read_model
from wikivandal.models.starters import starter_model
from wikivandal.pipeline.learn.corpus_frames import account_rows, edit_rows, frame_at
from wikivandal.pipeline.steps.account_features import read_measured_accounts
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.edit_features import read_edits, wiki_words
from wikivandal.pipeline.steps.stored_models import load_scorer
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out, id_batches, stream_ids
from wikivandal.runtime.runner import FEW_TASKS
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.corpora.account_corpus import read_account_corpus
from wikivandal.store.access.bulk import among, replace_rows
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.scoring import account_scores, edit_scores
from wikivandal.store.wiki.changes import Reader, take_changes
from wikivandal.store.wiki.models import models_of

Stage = Callable[[pd.DataFrame], pd.DataFrame]

_ROWS_A_TASK = 5000
_FIRST_EDITS_A_TASK = 10_000
# Importing Dask's frames and dask-ml takes each process as long as scoring a few parts.
_FRAMES_PAY_FROM = 50


def score_edits(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        model_id = models_of(connection, draft)[Kind.EDIT]
    return {"edits": score_edits_with(workspace, model_id)}


def score_accounts(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        chosen = models_of(connection, draft)
        size_review_queue(workspace, connection, draft)
    return score_accounts_with(workspace, chosen)


def score_edits_with(workspace: Workspace, model_id: int) -> int:
    read = partial(read_edits, workspace.database, wiki_words(workspace))
    # The tasks commit on their own. The changes stay noted until the last of them has.
    with workspace.database.transaction() as connection:
        take_changes(connection, Reader.EDIT_SCORES, model_id)
        batches = stream_ids(connection, "learn/edits_to_score", model_id=model_id, batch_size=_ROWS_A_TASK)
        count = _score_stored(workspace, edit_scores, model_id, read, batches)
        analyze(connection, edit_scores)
    return count


def score_accounts_with(workspace: Workspace, chosen: Mapping[Kind, int]) -> dict[str, int]:
    counts, read = {}, partial(read_measured_accounts, workspace.database)
    for kind in (Kind.SPAM, Kind.VANDAL):
        # An IP address passes from person to person, so how it started says little. What it wrote still does.
        scope = {"model_id": chosen[kind], "with_addresses": kind is Kind.SPAM, "batch_size": _FIRST_EDITS_A_TASK}
        batches = id_batches(workspace, "learn/accounts_to_score", **scope)
        counts[f"{kind}_scores"] = _score_stored(workspace, account_scores, chosen[kind], read, batches)
    with workspace.database.transaction() as connection:
        analyze(connection, account_scores)
    return counts


def size_review_queue(workspace: Workspace, connection: Connection, draft: int) -> None:
    settings, model_id = workspace.settings, models_of(connection, draft)[Kind.EDIT]
    sizes = {"false_alarm_rate": settings.review_false_alarm_rate, "budget": settings.review_budget}
    run_sql(connection, "learn/review_threshold", classification_id=draft, model_id=model_id, **sizes)


def store_scores(
    connection: Connection, table: Table, model_id: int, ids: Sequence[int], digests: Sequence[int], scores: list[Score]
) -> None:
    rows = [(each, model_id, digest, *score) for each, digest, score in zip(ids, digests, scores, strict=True)]
    replace_rows(connection, table, among(table.c[0], ids) & (table.c.model_id == model_id), rows)


def score_corpus(
    workspace: Workspace, kind: Kind, paths: Sequence[Path], model_file: Path | None, first_edits: int | None
) -> pd.DataFrame:
    """`id`, `score` and `reasons`, in the corpus's order."""
    model = read_model(model_file) if model_file else starter_model(workspace.settings.starter_models, kind)
    if model.kind is not kind:
        raise UsageError(f"{model_file} holds the {model.kind} model, not the {kind} model.")
    if kind is Kind.EDIT:
        frame = edit_rows(workspace, paths)
    else:
        accounts = read_account_corpus(paths, workspace.settings.encoding)
        frame = account_rows(workspace, accounts, partial(frame_at, whole), first_edits).set_index("editor")
        frame = frame.loc[[account.name for account in accounts]].reset_index(names="id")
    parts = [frame[model.inputs].iloc[start : start + _ROWS_A_TASK] for start in range(0, len(frame), _ROWS_A_TASK)]
    if len(parts) > FEW_TASKS:
        from wikivandal.pipeline.learn.spread_scoring import score_partitions

        parts = workspace.client.scatter(parts, hash=False)
        scores = score_partitions(workspace.client, pd.DataFrame.copy, model.explain, parts)
    else:
        scores = pd.concat(map(model.explain, parts))
    if kind is Kind.EDIT:
        scores["reasons"] = frame["deed"] + "; " + scores["reasons"]
    return pd.concat([frame["id"], scores], axis=1)


def _score_stored(
    workspace: Workspace, table: Table, model_id: int, read: Callable[[Any], pd.DataFrame], batches: Iterable[list[int]]
) -> int:
    score, parts = partial(_score_and_store, workspace.database, table, model_id), [array("q", ids) for ids in batches]
    if len(parts) < _FRAMES_PAY_FROM:
        list(fan_out(workspace, partial(_score_part, read, score), parts))
    else:
        from wikivandal.pipeline.learn.spread_scoring import score_partitions

        score_partitions(workspace.client, read, score, parts)
    return sum(map(len, parts))


def _score_part(read: Callable[[Any], pd.DataFrame], score: Stage, part: Any) -> None:
    score(read(part))


def _score_and_store(database: Database, table: Table, model_id: int, frame: pd.DataFrame) -> pd.DataFrame:
    """Returns no rows, so that none travel back from a worker."""
    with database.transaction() as connection:
        scores = load_scorer(connection, model_id).score(frame)
        store_scores(connection, table, model_id, frame.index.tolist(), frame["digest"].tolist(), scores)
    return pd.DataFrame(columns=["score", "reasons"])
