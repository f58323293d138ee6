"""Fit on the earlier examples; calibrate and choose the threshold on the later ones.

Examples are feature rows with `label`, `time`, and `group`: rows of one group never stand on both sides of a split.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

from wikivandal.models.labels import TooFewLabelsError, require_labels
from wikivandal.models.metrics import (
    Goal,
    Labels,
    Scores,
    flag_figures,
    ranking_figures,
    threshold_curve,
    threshold_for,
)
from wikivandal.models.model import Model
from wikivandal.models.recipes import CHANNELS, Recipe
from wikivandal.models.trees import Matrix, Trees, fit_trees
from wikivandal.models.wording import fit_wording

FitTrees = Callable[[Matrix, Labels, dict[str, Any], int], Trees]

_HELD_OUT_SHARE = 0.25
_FEWEST_HELD_OUT = 10


def split_by_time(examples: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The last quarter is held out, or more if that holds too few of a class."""
    cases = examples.drop_duplicates("group").sort_values(["time", "group"])
    starts = [cases.loc[cases["label"] == label, "time"].tail(_FEWEST_HELD_OUT).iloc[0] for label in (True, False)]
    border = min(cases["time"].iloc[int(len(cases) * (1 - _HELD_OUT_SHARE))], *starts)
    is_later = examples["group"].isin(cases.loc[cases["time"] >= border, "group"])
    return examples[~is_later], examples[is_later]


def fit(recipe: Recipe, examples: pd.DataFrame, fit_trees: FitTrees = fit_trees) -> Model:
    """Neither calibrated nor with a threshold."""
    examples = examples.sort_values(["time", "group"], kind="stable")
    labels, groups = examples["label"].to_numpy(bool), pd.factorize(examples["group"])[0]
    wordings, columns = {}, [examples[list(recipe.features)].to_numpy(np.float32)]
    for name in recipe.channels:
        sizes, strength, _ = CHANNELS[name]
        wordings[name], held_out = fit_wording(examples[name].tolist(), labels, groups, sizes, strength)
        columns.append(held_out)
    trees = fit_trees(np.column_stack(columns), labels, recipe.parameters(len(labels)), recipe.rounds)
    first, last = (time.to_pydatetime() for time in examples["time"].iloc[[0, -1]])
    return Model(recipe.kind, recipe.features, wordings, trees, trained_from=first, trained_until=last)


def train(
    recipe: Recipe, examples: pd.DataFrame, goal: Goal, fit_trees: FitTrees = fit_trees, refit: bool = False
) -> Model:
    """With `refit`, the result learns from the later examples too, and keeps the calibration found without them."""
    require_labels(recipe.kind, *_class_sizes(examples))
    earlier, later = split_by_time(examples.sort_values(["time", "group"], kind="stable"))
    if min(_class_sizes(earlier)) < _FEWEST_HELD_OUT:
        raise TooFewLabelsError(
            f"Too few labels for the {recipe.kind} model: the good and the bad examples come from different times, "
            "so it could not be tested on later ones. Load a longer history."
        )
    model = fit(recipe, earlier, fit_trees)
    labels, margins = later["label"].to_numpy(bool), model.margins(later)
    slope, intercept = _platt(labels, margins)
    scores = expit(slope * margins + intercept)
    threshold = threshold_for(goal, labels, scores)
    if refit:
        model = fit(recipe, examples, fit_trees)
    report = {
        "goal": str(goal),
        "training_examples": len(examples if refit else earlier),
        "base_rate": float(labels.mean()),
        **ranking_figures(labels, scores),
        **flag_figures(labels, scores >= (np.inf if threshold is None else threshold)),
        "curve": threshold_curve(later, scores),
        "importances": [
            {"feature": name, "description": model.describe(name), "importance": importance}
            for name, importance in zip(model.inputs, model.trees.importances(), strict=True)
        ],
    }
    return replace(model, slope=slope, intercept=intercept, threshold=threshold, report=report)


def compare(challenger: Model, champion: Model, examples: pd.DataFrame) -> tuple[bool, str]:
    """Whether the challenger is no worse, on the examples that are later than all that either learnt from."""
    if challenger.threshold is None and champion.threshold is not None:
        return False, "no threshold meets the goal, so it would flag nothing"
    border = max(time for time in (challenger.trained_until, champion.trained_until) if time)
    unseen = examples[examples["time"] > border]
    if not min(_class_sizes(unseen)):
        return False, "no labels of both kinds are later than what the two models learnt from"
    labels = unseen["label"].to_numpy(bool)
    new, old = (ranking_figures(labels, model.predict(unseen))["pr_auc"] for model in (challenger, champion))
    return new >= old, f"PR-AUC {new:.3f} against the current model's {old:.3f}, on {len(unseen):,} held-out examples"


def _class_sizes(examples: pd.DataFrame) -> tuple[int, int]:
    labels = examples.drop_duplicates("group")["label"].to_numpy(bool)
    return int(labels.sum()), int((~labels).sum())


def _platt(labels: Labels, margins: Scores) -> tuple[float, float]:
    """Platt's softened targets keep a clean separation from giving scores of 0 and 1."""
    targets = np.where(labels, (labels.sum() + 1) / (labels.sum() + 2), 1 / ((~labels).sum() + 2))

    def loss(line: Scores) -> tuple[float, Scores]:
        logits = line[0] * margins + line[1]
        errors = expit(logits) - targets
        gradient = np.array([(errors * margins).mean(), errors.mean()])
        return float((np.logaddexp(0, logits) - targets * logits).mean()), gradient

    # A negative slope would turn the ranking, and so the reasons, upside down.
    slope, intercept = minimize(loss, [1, 0], jac=True, bounds=[(0.01, None), (None, None)]).x
    return float(slope), float(intercept)
