"""Figures of merit, and thresholds that meet a goal."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.metrics import average_precision_score, roc_auc_score, roc_curve

Labels = NDArray[np.bool_]
Scores = NDArray[np.float64]

_CURVE = (0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99)
_FEWEST_FLAGS = 5


class Goal(NamedTuple):
    """A false-alarm rate, if given, outranks the precision."""

    precision: float = 0.9
    false_alarm_rate: float | None = None

    def __str__(self) -> str:
        if self.false_alarm_rate is None:
            return f"precision {self.precision:g}"
        return f"false-alarm rate {self.false_alarm_rate:g}"


def threshold_for(goal: Goal, labels: Labels, scores: Scores) -> float | None:
    """The lowest threshold that meets the goal with more than a handful of flags."""
    false_rates, recalls, thresholds = roc_curve(labels, scores, drop_intermediate=False)
    hits, false_alarms = np.rint(recalls * labels.sum()), np.rint(false_rates * (~labels).sum())
    if goal.false_alarm_rate is None:
        meets = hits >= goal.precision * (hits + false_alarms)
    else:
        meets = false_rates <= goal.false_alarm_rate
    # Going lower only to take in false alarms gains nothing.
    meets &= (hits >= _FEWEST_FLAGS) & (hits == hits[meets].max())
    return float(thresholds[meets][0]) if meets.any() else None


def ranking_figures(labels: Labels, scores: Scores, base_rate: float | None = None) -> dict[str, Any]:
    """With `base_rate`, precision is reweighted to that share of positives."""
    figures: dict[str, Any] = {"examples": len(labels), "positives": int(labels.sum())}
    if labels.all() or not labels.any():
        return figures | dict.fromkeys(["roc_auc", "pr_auc", "recall_at_1_percent"])
    weights = None
    if base_rate:
        weights = np.where(labels, base_rate / labels.mean(), (1 - base_rate) / (1 - labels.mean()))
    false_rates, recalls, _ = roc_curve(labels, scores, drop_intermediate=False)
    return figures | {
        "roc_auc": float(roc_auc_score(labels, scores)),
        "pr_auc": float(average_precision_score(labels, scores, sample_weight=weights)),
        "recall_at_1_percent": float(recalls[false_rates <= 0.01].max()),
    }


def flag_figures(labels: Labels, flagged: Labels) -> dict[str, float | None]:
    def share(part: Labels) -> float | None:
        return float(part.mean()) if len(part) else None

    return {
        "precision": share(labels[flagged]),
        "recall": share(flagged[labels]),
        "false_alarm_rate": share(flagged[~labels]),
    }


def threshold_curve(examples: pd.DataFrame, scores: Scores) -> list[dict[str, float | None]]:
    labels, times, groups = examples["label"].to_numpy(bool), examples["time"], examples["group"]
    days = max(1, (times.max() - times.min()) / pd.Timedelta(days=1))
    return [
        {"threshold": level, "flags_per_day": groups[scores >= level].nunique() / days}
        | flag_figures(labels, scores >= level)
        for level in _CURVE
    ]
