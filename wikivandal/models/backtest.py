"""What a period's scores would have meant for its patrollers."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import roc_auc_score, roc_curve

_HOUR = pd.Timedelta(hours=1)


def period_figures(edits: pd.DataFrame) -> dict[str, Any]:
    """Takes `time`, `score`, `is_flagged`, `is_queued`, `removed_at`, and `label`, which is missing where doubtful."""
    bad, good = edits[edits["label"].eq(True)], edits[edits["label"].eq(False)]
    days = max(1, (edits["time"].max() - edits["time"].min()) / pd.Timedelta(days=1))
    hours = (pd.to_datetime(bad["removed_at"], utc=True) - bad["time"]) / _HOUR
    return {
        "edits": len(edits),
        "rejected": len(bad),
        "flagged": _share(bad["is_flagged"]),
        "false_flags_per_100": _share(100 * good["is_flagged"]),
        "queued": _share(bad["is_queued"]),
        "false_queued_per_100": _share(100 * good["is_queued"]),
        "queue_per_day": float(edits["is_queued"].sum() / days),
        "hours_stood": float(hours.sum()),
        "hours_stood_though_queued": float(hours[bad["is_queued"]].sum()),
        **_ranking(bad["score"], good["score"]),
    }


def _share(values: pd.Series) -> float | None:
    return float(values.mean()) if len(values) else None


def _ranking(bad: pd.Series, good: pd.Series) -> dict[str, float | None]:
    """These choose their thresholds with hindsight, which makes models comparable."""
    rates = {"caught_at_1_percent": 0.01, "caught_at_1_per_mille": 0.001}
    if bad.empty or good.empty:
        return dict.fromkeys([*rates, "roc_auc"])
    labels, scores = np.arange(len(bad) + len(good)) < len(bad), np.concatenate([bad, good])
    false_rates, recalls, _ = roc_curve(labels, scores, drop_intermediate=False)
    caught = {name: float(recalls[false_rates <= rate].max()) for name, rate in rates.items()}
    return {**caught, "roc_auc": float(roc_auc_score(labels, scores))}
