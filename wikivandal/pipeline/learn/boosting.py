"""Fit a model by the operator's settings, here or on the cluster."""

import logging
from functools import partial
from typing import TYPE_CHECKING, Any

import pandas as pd
from numpy.typing import NDArray

from wikivandal.models import fitting
from wikivandal.models.metrics import Goal
from wikivandal.models.model import Model
from wikivandal.models.recipes import default_recipe, on_top_recipe
from wikivandal.models.starters import starter_model
from wikivandal.models.trees import Examples, Trees, fit_trees
from wikivandal.pipeline.learn.examples import require_enough
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace

if TYPE_CHECKING:
    from distributed import Client

log = logging.getLogger(__name__)

_SURELY_SPAM = 0.5


def fit_model(workspace: Workspace, kind: Kind, examples: pd.DataFrame, refit: bool = False) -> Model:
    """From nothing, as for a corpus."""
    recipe, goal = default_recipe(kind, workspace.settings.signals), _goal(workspace)
    model = fitting.train(recipe, examples, goal, _fitter(workspace, examples), refit)
    if model.threshold is None:
        log.warning("No threshold gives the %s model a %s on later data: it scores, but flags nothing.", kind, goal)
    return model


def improve_starter(workspace: Workspace, kind: Kind, examples: pd.DataFrame) -> tuple[Model, Model | None]:
    """See `fitting.improve`."""
    starter = starter_model(workspace.settings.starter_models, kind)
    if kind is Kind.SPAM:
        # A regular who edits after a spammer has not always read the page.
        is_doubtful = ~examples["label"] & ~examples["is_decided"] & (starter.predict(examples) >= _SURELY_SPAM)
        examples = examples[~examples["group"].isin(examples.loc[is_doubtful, "group"])]
    require_enough(kind, examples.drop_duplicates("group"))
    recipe = on_top_recipe(kind, workspace.settings.signals)
    return fitting.improve(starter, recipe, examples, _goal(workspace), _fitter(workspace, examples))


def _goal(workspace: Workspace) -> Goal:
    return Goal(workspace.settings.goal_precision, workspace.settings.goal_false_alarm_rate)


def _fitter(workspace: Workspace, examples: pd.DataFrame) -> fitting.FitTrees:
    """On one machine, LightGBM's own threads are faster, and open no ports."""
    is_spread = workspace.settings.dask_scheduler and len(examples) >= workspace.settings.distributed_training_from
    return partial(_fit_on_cluster, workspace.client) if is_spread else fit_trees


def _fit_on_cluster(client: "Client", examples: Examples, parameters: dict[str, Any], rounds: int) -> Trees:
    import dask.array as da
    from lightgbm.dask import DaskLGBMClassifier

    workers = list(client.nthreads())

    def spread(whole: NDArray[Any]) -> da.Array:
        # Dealt out like cards: the rows are in time order, and every worker should see every period.
        parts = [whole[start :: len(workers)] for start in range(len(workers))]
        placed = [client.scatter(part, [worker], hash=False) for part, worker in zip(parts, workers, strict=True)]
        blocks = [da.from_delayed(each, part.shape, part.dtype) for each, part in zip(placed, parts, strict=True)]
        joined: da.Array = da.concatenate(blocks)
        return joined

    learner = DaskLGBMClassifier(client=client, n_estimators=rounds, tree_learner="data", **parameters)
    start = None if examples.start is None else spread(examples.start)
    learner.fit(spread(examples.values), spread(examples.labels.astype(int)), spread(examples.weights), start)
    return Trees(learner.booster_.model_to_string())
