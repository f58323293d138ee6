"""Fit a starter once without each group of wikis, and once on all. Each is calibrated on scores of blind models."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit

from wikivandal.experiments.starters.wikis import Wikis
from wikivandal.models import fitting
from wikivandal.models.metrics import Goal
from wikivandal.models.model import Model
from wikivandal.models.recipes import Recipe
from wikivandal.models.wording import FOLDS
from wikivandal.runtime.fan_out import fan_out

ALL = "all"
GROUPS = (
    ("enwiki", "noiopen", "freeradius"),
    ("supertux", "kswiki", "postmarketos"),
    ("openmoko", "papwiki", "adventurephp"),
    ("gowiki", "ganwiki", "sailormoon"),
    ("openezx", "acewiki", "kwwiki", "raumzeitlabor"),
)
"""One for each fold of the wording models. Leaving out each wiki alone would take three times as long."""


@dataclass(frozen=True)
class Fitted:
    models: Mapping[str, Model]
    """By the wiki left out, and ALL."""
    tested: pd.DataFrame
    """The test rows, with the `score` and `is_flagged` of the model that left their wiki out."""


def fit_leaving_out(
    wikis: Wikis,
    recipe: Recipe,
    examples: pd.DataFrame,
    tests: pd.DataFrame,
    false_alarm_rate: float,
    adverts: Mapping[str, Model] | None = None,
) -> Fitted:
    """Both frames have `wiki`. The tests hold each wiki's examples at their natural rates.

    Each model gets the advert model that has left out the same wiki.
    """
    # The trees then learn how far to trust wording from other wikis, which is all that a starter has.
    folds = examples["wiki"].map({name: place for place, group in enumerate(GROUPS) for name in group})
    sources = pd.factorize(examples["source"].astype(str), sort=True)[0]
    # The model-written cases belong to no wiki, and are spread over the folds.
    examples = examples.assign(source=np.where(folds.isna(), sources % FOLDS, folds).astype(int) + FOLDS * sources)
    examples = examples[[*recipe.features, *recipe.channels, "label", "weight", "time", "group", "source", "wiki"]]
    work: Callable[[pd.DataFrame], Model] = partial(fitting.fit, recipe)
    groups = [(ALL,), *GROUPS]
    raw = list(fan_out(wikis.home, work, (examples[~examples["wiki"].isin(group)] for group in groups)))
    tests = tests.reset_index(drop=True).assign(margin=np.nan, score=np.nan, is_flagged=False)
    for group, model in zip(groups, raw, strict=True):
        if (own := tests["wiki"].isin(group)).any():
            tests.loc[own, "margin"] = model.margins(tests[own])
    models: dict[str, Model] = {}
    for group, model in zip(groups, raw, strict=True):
        own = tests["wiki"].isin(group)
        model = _calibrated(model, tests[~own], false_alarm_rate, len(examples))
        model = replace(model, advert=adverts[group[0]] if adverts else None)
        models |= dict.fromkeys(group, model)
        if own.any():
            tests.loc[own, "score"] = model.predict(tests[own])
            tests.loc[own, "is_flagged"] = tests.loc[own, "score"] >= model.threshold
    return Fitted(models, tests)


def _calibrated(model: Model, tests: pd.DataFrame, false_alarm_rate: float, examples: int) -> Model:
    labels, margins = tests["label"].to_numpy(bool), tests["margin"].to_numpy()
    # Rounded, since the last digits of an optimiser differ between machines.
    slope, intercept = (round(each, 4) for each in fitting.platt(labels, margins))
    scores = expit(slope * margins + intercept)
    threshold = round(float(np.quantile(scores[~labels], 1 - false_alarm_rate)), 4)
    report: dict[str, Any] = {"goal": str(Goal(false_alarm_rate=false_alarm_rate)), "training_examples": examples}
    report |= fitting.held_out_report(tests, scores, threshold) | {"importances": fitting.importances(model)}
    # How many flags a day that makes depends on the wiki.
    report["curve"] = [point | {"flags_per_day": None} for point in report["curve"]]
    line: dict[str, Any] = {"slope": slope, "intercept": intercept, "threshold": threshold}
    return replace(model, **line, trained_from=None, trained_until=None, report=report)
