"""Fit on the earlier examples; calibrate and choose the threshold on the later ones.

Examples are feature rows with `label`, `time`, and `group`: rows of one group never stand on both sides of a split.
They may have a `weight`, a `source` that the wording models keep together, and `is_decided` from a patroller.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.special import expit

from wikivandal.models.metrics import (
    Goal,
    Labels,
    Scores,
    flag_figures,
    ranking_figures,
    threshold_curve,
    threshold_for,
)
from wikivandal.models.minimums import FEWEST_OF_EACH, TooFewLabelsError, require_labels
from wikivandal.models.model import Model
from wikivandal.models.recipes import CHANNELS, Recipe
from wikivandal.models.trees import Examples, Trees, fit_trees
from wikivandal.models.weights import thinned
from wikivandal.models.wording import fit_wording
from wikivandal.records import Kind

FitTrees = Callable[[Examples, dict[str, Any], int], Trees]

_HELD_OUT_SHARE = 0.25
_FEWEST_HELD_OUT = 10
_FEWEST_FOR_THRESHOLD = 40
# So many examples' worth of belief that the starter's calibration holds on this wiki too.
_TRUST_IN_STARTER = 10


def split_by_time(examples: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The last quarter is held out, or more if that holds too few of a class."""
    cases = examples.drop_duplicates("group").sort_values(["time", "group"])
    starts = [cases.loc[cases["label"] == label, "time"].tail(_FEWEST_HELD_OUT).iloc[0] for label in (True, False)]
    border = min(cases["time"].iloc[int(len(cases) * (1 - _HELD_OUT_SHARE))], *starts)
    is_later = examples["group"].isin(cases.loc[cases["time"] >= border, "group"])
    return examples[~is_later], examples[is_later]


def fit(recipe: Recipe, examples: pd.DataFrame, fit_trees: FitTrees = fit_trees, base: Model | None = None) -> Model:
    """Neither calibrated nor with a threshold."""
    examples = examples.sort_values(["time", "group"], kind="stable")
    first, last = (time.to_pydatetime() for time in examples["time"].iloc[[0, -1]])
    if base and recipe.kind is Kind.EDIT:
        examples = thinned(examples)
    labels = examples["label"].to_numpy(bool)
    sources = examples["source"].to_numpy(np.intp) if "source" in examples else pd.factorize(examples["group"])[0]
    wordings, columns = {}, [examples[list(recipe.features)].to_numpy(np.float32)]
    for name in recipe.channels:
        sizes, strength, _ = CHANNELS[name]
        texts = examples[name].tolist()
        wordings[name], held_out = fit_wording(texts, labels, sources, sizes, strength, recipe.fewest_texts)
        columns.append(held_out)
    weights = examples["weight"].to_numpy(float) if "weight" in examples else np.ones(len(labels))
    data = Examples(np.column_stack(columns), labels, weights, base.log_odds(examples) if base else None)
    trees = fit_trees(data, recipe.parameters(len(labels)), recipe.rounds)
    model = Model(recipe.kind, recipe.features, wordings, trees, trained_from=first, trained_until=last, base=base)
    return replace(model, allowances=recipe.allowances)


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
    slope, intercept = platt(labels, margins)
    scores = expit(slope * margins + intercept)
    threshold = threshold_for(goal, labels, scores)
    if refit:
        model = fit(recipe, examples, fit_trees)
    report = {"goal": str(goal), "training_examples": len(examples if refit else earlier)}
    report |= held_out_report(later, scores, threshold) | {"importances": importances(model)}
    return replace(model, slope=slope, intercept=intercept, threshold=threshold, report=report)


def improve(
    base: Model, recipe: Recipe, examples: pd.DataFrame, goal: Goal, fit_trees: FitTrees = fit_trees
) -> tuple[Model, Model | None]:
    """A model on top of the starter; and, if later labels allow a test, the version of it that has not seen them."""
    examples = examples.sort_values(["time", "group"], kind="stable")
    report = {"goal": "the starter's threshold", "training_examples": len(examples)}
    if not (split := _testable_split(examples)):
        model = fit(recipe, examples, fit_trees, base)
        report |= {"base_rate": base.report["base_rate"], "importances": importances(model)}
        return replace(model, threshold=base.threshold, report=report), None

    earlier, later = split
    trial = fit(recipe, earlier, fit_trees, base)
    labels, margins = later["label"].to_numpy(bool), trial.margins(later)
    slope, intercept = platt(labels, margins, trust=_TRUST_IN_STARTER)
    scores, threshold = expit(slope * margins + intercept), base.threshold
    if _class_sizes(later)[0] >= _FEWEST_FOR_THRESHOLD and (own := threshold_for(goal, labels, scores)) is not None:
        threshold, report["goal"] = own, str(goal)
    # Spam comes in waves, so the newest accounts teach the most. Edits are plentiful, and their last quarter stays
    # unseen unless patrollers have ruled on some of it.
    model = trial
    if recipe.kind is Kind.EDIT and not later["is_decided"].any():
        report["training_examples"] = len(earlier)
    else:
        model = fit(recipe, examples, fit_trees, base)
    report |= held_out_report(later, scores, threshold) | {"importances": importances(model)}
    model, trial = (replace(each, slope=slope, intercept=intercept, threshold=threshold) for each in (model, trial))
    return replace(model, report=report), trial


def held_out_report(examples: pd.DataFrame, scores: Scores, threshold: float | None) -> dict[str, Any]:
    labels = examples["label"].to_numpy(bool)
    return {
        "base_rate": float(labels.mean()),
        **ranking_figures(labels, scores),
        **flag_figures(labels, scores >= (np.inf if threshold is None else threshold)),
        "curve": threshold_curve(examples, scores),
    }


def importances(model: Model) -> list[dict[str, Any]]:
    return [
        {"feature": name, "description": model.describe(name), "importance": importance}
        for name, importance in zip([*model.features, *model.wordings], model.trees.importances(), strict=True)
    ]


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
    rival = "the current model's" if champion.trained_until else "the starter's"
    return new >= old, f"PR-AUC {new:.3f} against {rival} {old:.3f}, on {len(unseen):,} held-out examples"


def _testable_split(examples: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame] | None:
    if min(_class_sizes(examples)) < FEWEST_OF_EACH:
        return None
    earlier, later = split_by_time(examples)
    return (earlier, later) if min(_class_sizes(earlier)) >= _FEWEST_HELD_OUT else None


def _class_sizes(examples: pd.DataFrame) -> tuple[int, int]:
    labels = examples.drop_duplicates("group")["label"].to_numpy(bool)
    return int(labels.sum()), int((~labels).sum())


def platt(labels: Labels, margins: Scores, trust: float = 0) -> tuple[float, float]:
    """Platt's softened targets keep a clean separation from giving scores of 0 and 1. `trust` resists change."""
    targets = np.where(labels, (labels.sum() + 1) / (labels.sum() + 2), 1 / ((~labels).sum() + 2))

    def loss(line: Scores) -> tuple[float, Scores]:
        logits = line[0] * margins + line[1]
        errors = expit(logits) - targets
        change, pull = line - [1, 0], trust / len(labels)
        gradient = np.array([(errors * margins).mean(), errors.mean()]) + pull * change
        return float((np.logaddexp(0, logits) - targets * logits).mean() + pull * change @ change / 2), gradient

    # A negative slope would turn the ranking, and so the reasons, upside down.
    slope, intercept = minimize(loss, [1, 0], jac=True, bounds=[(0.01, None), (None, None)]).x
    return float(slope), float(intercept)
