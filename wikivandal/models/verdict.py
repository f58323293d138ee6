"""The weights of the signals on an editor: one logistic regression for spammers, and one for vandals."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit

from wikivandal.errors import InputError

FILE_NAME = "verdict.json"

_FROM_OTHERS = ("rejected", "wiped", "accepted", "judges")
SPAM_TERMS = ("spam_model", "advert", "campaign", "called_spam", "regular", *_FROM_OTHERS)
VANDAL_TERMS = (
    "vandal_model",
    "unusual_edits",
    "worst_edit",
    "rejected_worst",
    "destructive",
    "rejected_often",
    "called_abuse",
    "explained",
    *_FROM_OTHERS,
)

# An earlier release's file lacks these, and they then count for nothing.
_LATER_TERMS = {"advert", "vandal_model"}
_RIDGE = 3.0

Scores = NDArray[np.float64]
Weights = Mapping[str, float]


@dataclass(frozen=True)
class Weighing:
    spam: Weights
    vandal: Weights
    """By term, and `intercept`."""

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            weighing = cls(**json.loads(path.read_bytes()))
            for weights, names in ((weighing.spam, SPAM_TERMS), (weighing.vandal, VANDAL_TERMS)):
                if not {*names, "intercept"} - _LATER_TERMS <= set(weights) <= {*names, "intercept"}:
                    raise ValueError("it weighs other signals than this version has")
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{path}: {error}. Check the setting starter_models, or install again.") from error
        return weighing

    def to_json(self) -> str:
        return json.dumps(asdict(self), indent=2) + "\n"


def fit_weights(found: pd.DataFrame, labels: NDArray[np.bool_], counts: Scores) -> dict[str, float]:
    """No weight is negative: a signal may be useless, but cannot mean its opposite."""
    from scipy.optimize import minimize

    values = found.assign(intercept=1.0)
    matrix, ridge = values.to_numpy(), np.where(values.columns == "intercept", 0, _RIDGE)

    def loss(weights: Scores) -> tuple[float, Scores]:
        odds = matrix @ weights
        misfit = counts @ (np.logaddexp(0, odds) - labels * odds)
        return float(misfit + ridge @ weights**2 / 2), matrix.T @ (counts * (expit(odds) - labels)) + ridge * weights

    bounds = [(0 if each else None, None) for each in ridge]
    best = minimize(loss, np.zeros(len(ridge)), jac=True, bounds=bounds, tol=1e-12).x
    return {name: round(float(weight), 2) for name, weight in zip(values, best, strict=True)}
