"""Train one model from its examples, and keep it if it earns its place."""

import logging
from functools import partial
from typing import Any

import dask.array as da
import pandas as pd
from distributed import Client
from lightgbm.dask import DaskLGBMClassifier
from sqlalchemy import Connection

from wikivandal.errors import InputError
from wikivandal.models import training
from wikivandal.models.metrics import Goal, Labels
from wikivandal.models.model import Model
from wikivandal.models.model_file import pack_model, unpack_model
from wikivandal.models.recipes import default_recipe
from wikivandal.models.trees import Matrix, Trees, fit_trees
from wikivandal.pipeline.workspace import Workspace
from wikivandal.records import Kind
from wikivandal.store import models

log = logging.getLogger(__name__)


def fit_model(workspace: Workspace, kind: Kind, examples: pd.DataFrame, refit: bool = False) -> Model:
    settings = workspace.settings
    # On one machine, LightGBM's own threads are faster, and open no ports.
    is_spread = settings.dask_scheduler and len(examples) >= settings.distributed_training_from
    fitter = partial(_fit_on_cluster, workspace.client) if is_spread else fit_trees
    goal = Goal(settings.goal_precision, settings.goal_false_alarm_rate)
    model = training.train(default_recipe(kind, settings.signals), examples, goal, fitter, refit)
    if model.threshold is None:
        log.warning("No threshold gives the %s model a %s on later data: it scores, but flags nothing.", kind, goal)
    return model


def challenge(workspace: Workspace, model: Model, examples: pd.DataFrame, source: str) -> tuple[int, bool, str]:
    """Store the model. Returns its id, whether it is now the current one, and why."""
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal models'))")
        wins, outcome = True, "the first of its kind"
        if champion_id := models.current_model_id(connection, model.kind):
            try:
                wins, outcome = training.compare(model, load_model(connection, champion_id), examples)
            except InputError as error:
                outcome = f"the current one cannot be read ({error})"
        return store_model(connection, model, source, outcome, wins), wins, outcome


def store_model(connection: Connection, model: Model, source: str, outcome: str, promote: bool) -> int:
    copied = {name: getattr(model, name) for name in ("trained_from", "trained_until", "threshold", "report")}
    columns = {"kind": model.kind.value, "source": source, "outcome": outcome, "data": pack_model(model), **copied}
    model_id = models.add_model(connection, columns)
    if promote:
        models.promote(connection, model_id)
    return model_id


def load_model(connection: Connection, model_id: int) -> Model:
    if (data := models.model_data(connection, model_id)) is None:
        raise InputError(f"No model has the id {model_id}. They are listed in analytics.models.")
    return unpack_model(data, f"Model {model_id}")


def _fit_on_cluster(client: Client, values: Matrix, labels: Labels, parameters: dict[str, Any], rounds: int) -> Trees:
    workers = list(client.nthreads())
    arrays = []
    for whole in (values, labels.astype(int)):
        # Dealt out like cards: the rows are in time order, and every worker should see every period.
        parts = [whole[start :: len(workers)] for start in range(len(workers))]
        placed = [client.scatter(part, [worker], hash=False) for part, worker in zip(parts, workers, strict=True)]
        blocks = [da.from_delayed(each, part.shape, part.dtype) for each, part in zip(placed, parts, strict=True)]
        arrays.append(da.concatenate(blocks))
    learner = DaskLGBMClassifier(client=client, n_estimators=rounds, tree_learner="data", **parameters)
    return Trees(learner.fit(*arrays).booster_.model_to_string())
