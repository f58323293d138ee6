"""Walk forward through the loaded history, scoring each period with models that know only its past."""

import logging
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import delete, insert

from wikivandal.batching import batched
from wikivandal.errors import InputError
from wikivandal.models import fitting
from wikivandal.models.backtest import period_figures
from wikivandal.models.minimums import TooFewLabelsError
from wikivandal.models.model import Model
from wikivandal.models.starters import starter_model
from wikivandal.models.weights import weighted_edits
from wikivandal.pipeline.learn.boosting import improve_starter
from wikivandal.pipeline.learn.examples import wiki_labels
from wikivandal.pipeline.learn.train import fresh_draft
from wikivandal.pipeline.steps.edit_features import read_edits, wiki_words
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.operations import backtests

log = logging.getLogger(__name__)

_ROWS_A_TASK = 10_000
_RECENT_EDITS = 100_000
_RECENT = pd.Timedelta(days=30)


def backtest(workspace: Workspace, periods: int) -> list[dict[str, Any]]:
    """A row for each period, and one for all. The report shows the last backtest."""
    with recorded(workspace, "backtest") as run:
        edits = _edits(workspace)
        starts = edits["time"].iloc[np.arange(periods) * len(edits) // periods].drop_duplicates().tolist()
        rows, scored = [], []
        for start, end in zip(starts, [*starts[1:], pd.NaT], strict=True):
            past, present = edits[edits["time"] < start], edits[(edits["time"] >= start) & ~(edits["time"] >= end)]
            model = _model_of_then(workspace, past[past["known_at"] < start])
            scores = model.predict(present)
            level = _review_threshold(workspace, model, past, start)
            outcome = {"score": scores, "is_flagged": scores >= (model.threshold or 1), "is_queued": scores >= level}
            scored.append(present[["time", "label", "removed_at"]].assign(**outcome))
            rows.append(
                {"since": start.to_pydatetime(), "model": "wiki" if model.base else "starter"}
                | period_figures(scored[-1])
            )
            log.info("Period %d of %d is scored.", len(rows), len(starts))
        with workspace.database.transaction() as connection:
            connection.execute(delete(backtests))
            figures = [
                {"since": row["since"], "figures": {k: v for k, v in row.items() if k != "since"}} for row in rows
            ]
            connection.execute(insert(backtests), figures)
        run.counts = {"periods": len(rows), "edits": len(edits)}
    return [*rows, {"since": None, "model": "all periods"} | period_figures(pd.concat(scored))]


def _edits(workspace: Workspace) -> pd.DataFrame:
    """The newest edits, in time order, with the labels that they got in the end."""
    with fresh_draft(workspace) as draft:
        labels = wiki_labels(workspace, Kind.EDIT, draft).set_index("rev_id")
        with workspace.database.transaction() as connection:
            rev_ids = (
                run_sql(connection, "learn/newest_edits", most=workspace.settings.training_examples).scalars().all()
            )
        if not rev_ids:
            raise InputError("No edit can be scored yet: a backtest needs histories with their texts. Load some first.")
        read = partial(read_edits, workspace.database, wiki_words(workspace))
        edits = pd.concat(fan_out(workspace, read, batched(sorted(rev_ids), _ROWS_A_TASK))).join(labels)
    edits["known_at"] = pd.to_datetime(edits["known_at"], utc=True)
    return edits.reset_index(names="group").sort_values(["time", "group"], ignore_index=True)


def _model_of_then(workspace: Workspace, known: pd.DataFrame) -> Model:
    """As a classification would have chosen it."""
    starter = starter_model(workspace.settings.starter_models, Kind.EDIT)
    if not workspace.settings.local_training:
        return starter
    examples = weighted_edits(known.astype({"label": bool, "is_decided": bool}))
    try:
        model, trial = improve_starter(workspace, Kind.EDIT, examples)
    except TooFewLabelsError:
        return starter
    return model if trial is None or fitting.compare(trial, starter, examples)[0] else starter


def _review_threshold(workspace: Workspace, model: Model, past: pd.DataFrame, now: pd.Timestamp) -> float:
    """The rule of sql/learn/review_threshold.sql, on what was known then."""
    settings, flag = workspace.settings, model.threshold or 1
    if settings.review_budget:
        if (recent := past[past["time"] > past["time"].max() - _RECENT]).empty:
            return flag
        days = max(1, (recent["time"].max() - recent["time"].min()) / pd.Timedelta(days=1))
        return min(flag, float(np.sort(model.predict(recent))[-int(np.ceil(settings.review_budget * days)) :][0]))
    standing = past[~(pd.to_datetime(past["removed_at"], utc=True) < now)].tail(_RECENT_EDITS)
    scores = model.predict(standing) if len(standing) else np.zeros(0)
    unflagged = scores[scores < flag]
    return float(np.quantile(unflagged, 1 - settings.review_false_alarm_rate)) if len(unflagged) else flag
