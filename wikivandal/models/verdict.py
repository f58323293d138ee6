"""How the signals on an editor add up: one logistic regression for spammers, and one for vandals."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import expit, logit

from wikivandal.errors import InputError

FILE_NAME = "verdict.json"

_FROM_OTHERS = ("rejected", "wiped", "accepted", "judges")
SPAM_TERMS = ("spam_model", "campaign", "called_spam", "regular", *_FROM_OTHERS)
VANDAL_TERMS = (
    "unusual_edits",
    "worst_edit",
    "rejected_worst",
    "destructive",
    "rejected_often",
    "called_abuse",
    "explained",
    *_FROM_OTHERS,
)

_SUREST = 0.998
_RAREST = 1 / 650
# So many imagined newcomers stand in for the accepted ones that a young wiki lacks.
_IMAGINED_NEWCOMERS = 30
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
                if set(weights) != {*names, "intercept"}:
                    raise ValueError("it weighs other signals than this version has")
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"{path}: {error}. Check the setting starter_models, or install again.") from error
        return weighing

    def to_json(self) -> str:
        return json.dumps(asdict(self), indent=2) + "\n"


def numbers(signals: pd.DataFrame) -> pd.DataFrame:
    """The rows of sql/steps/verdicts/signals/ as floats; NaN where a signal is missing."""
    return signals.drop(columns=["as_vandal", "as_spammer", "last_edit_at"]).astype(float)


def terms(signals: pd.DataFrame) -> pd.DataFrame:
    """Of `numbers`. Each is 0 where its signal is missing, and speaks against the editor above 0."""
    known = signals.fillna(0)
    edits, charged = known["edits"].clip(lower=1), known["charged_share"]

    def above(name: str, level: float) -> pd.Series:
        return (logit(signals[name].clip(1 - _SUREST, _SUREST)) - logit(level)).clip(lower=0).fillna(0)

    as_bad = known["accepted_as_bad"] + _IMAGINED_NEWCOMERS * (1 - known["mean_score"]) ** 2
    rarity = (as_bad / (known["accepted_newcomers"] + _IMAGINED_NEWCOMERS)).clip(lower=_RAREST)
    return pd.DataFrame(
        {
            "spam_model": above("spam_score", 0.05),
            "campaign": above("peer_score", 0.1),
            "unusual_edits": -np.log(rarity).where(signals["mean_score"].notna(), 0),
            "worst_edit": above("top_score", 0.9) / np.sqrt(edits),
            "rejected_worst": above("top_score", 0.9).clip(upper=2) * (charged > 0) * (1 - known["is_regular"]),
            "destructive": known["destructive"] / edits,
            "rejected": charged,
            "rejected_often": charged * np.log(edits.clip(upper=10)),
            "called_spam": known["reverted_as_spam"] / edits,
            "called_abuse": (known["reverted_as_spam"] + known["reverted_as_vandalism"]) / edits,
            "explained": -known["reverted_with_reason"] / edits,
            "wiped": known["wiped"] / edits,
            "accepted": -np.log1p(known["accepted"]),
            "judges": np.tanh((known["votes_against"] - known["votes_for"]) / 2),
            "regular": -known["is_regular"],
        }
    )


def parts(weights: Weights, found: pd.DataFrame) -> pd.DataFrame:
    """Each term's part in the log-odds."""
    return found.assign(intercept=1.0)[list(weights)] * pd.Series(weights)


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
