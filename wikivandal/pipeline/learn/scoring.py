"""Scores: for what is new in the wiki, and for corpora."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from wikivandal.errors import UsageError
from wikivandal.models.model import Model
from wikivandal.models.model_file import read_model
from wikivandal.models.starters import starter_model
from wikivandal.pipeline.learn.corpus_frames import account_rows, edit_rows, ends
from wikivandal.pipeline.learn.score_rows import scores_of, speaker_of, store_scores
from wikivandal.pipeline.learn.versions import load_model
from wikivandal.pipeline.steps.account_features import read_accounts
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.edit_features import read_unscored_edits, wiki_words
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out, id_batches
from wikivandal.runtime.runner import FEW_TASKS
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.corpora.account_corpus import read_account_corpus
from wikivandal.store.models import models_of
from wikivandal.store.rows import run_sql
from wikivandal.store.tables.scoring import account_scores, edit_scores

Keep = Callable[[pd.DataFrame], pd.DataFrame]

_ROWS_A_TASK = 5000


def score_wiki(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        chosen = models_of(connection, draft)
    counts = {f"{kind}_scores": _score_new(workspace, kind, model_id) for kind, model_id in chosen.items()}
    settings = workspace.settings
    with workspace.database.transaction() as connection:
        analyze(connection, account_scores, edit_scores)
        sizes = {"false_alarm_rate": settings.review_false_alarm_rate, "budget": settings.review_budget}
        run_sql(connection, "learn/review_threshold", classification_id=draft, model_id=chosen[Kind.EDIT], **sizes)
    return counts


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
        frame = account_rows(workspace, accounts, ends, first_edits).set_index("editor")
        frame = frame.loc[[account.name for account in accounts]].reset_index(names="id")
    parts = [frame[model.inputs].iloc[start : start + _ROWS_A_TASK] for start in range(0, len(frame), _ROWS_A_TASK)]
    if len(parts) > FEW_TASKS:
        parts = workspace.client.scatter(parts, hash=False)
    scores = _score_parts(workspace, model, pd.DataFrame.copy, parts, pd.DataFrame.copy)
    if kind is Kind.EDIT:
        scores["reasons"] = frame["deed"] + "; " + scores["reasons"]
    return pd.concat([frame["id"], scores[["score", "reasons"]]], axis=1)


def _score_new(workspace: Workspace, kind: Kind, model_id: int) -> int:
    database, subject = workspace.database, "edit" if kind is Kind.EDIT else "account"
    # An address passes from person to person, so how it started says little. What it wrote still does.
    scope = {"model_id": model_id, "with_addresses": kind is Kind.SPAM}
    ranges = list(id_batches(workspace, f"learn/{subject}_ranges", batch_size=_ROWS_A_TASK, **scope))
    if not ranges:
        return 0
    with database.transaction() as connection:
        model = load_model(connection, model_id)
        speaker = speaker_of(connection, model_id)
    if kind is Kind.EDIT:
        table, read = edit_scores, partial(read_unscored_edits, database, wiki_words(workspace), model_id)
    else:
        table, read = account_scores, partial(read_accounts, database, scope)
    _score_parts(workspace, model, read, ranges, partial(store_scores, database, table, model_id, speaker))
    return sum(count for *_, count in ranges)


def _score_parts(
    workspace: Workspace, model: Model, read: Callable[[Any], pd.DataFrame], parts: Sequence[Any], keep: Keep
) -> pd.DataFrame:
    """For a few parts, importing Dask's frames would take longer than the scoring."""
    if len(parts) <= FEW_TASKS:
        return pd.concat(fan_out(workspace, partial(_score_part, model, read, keep), parts))
    from wikivandal.pipeline.learn.spread_scoring import score_partitions

    return score_partitions(workspace.client, model, read, parts, keep)


def _score_part(model: Model, read: Callable[[Any], pd.DataFrame], keep: Keep, part: Any) -> pd.DataFrame:
    return keep(scores_of(model, read(part)))
